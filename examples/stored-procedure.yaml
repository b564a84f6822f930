# Copies the new rows of orders, then calls a stored procedure and runs a statement. All three commit together with
# the checkpoint, or not at all. The target needs a procedure note_load(INTEGER), and: CREATE TABLE totals (cents BIGINT)
#   ./pipeline run examples/stored-procedure.yaml --property source=jdbc:... --property target=jdbc:...
- beans:
    - name: warehouse
      type: com.zaxxer.hikari.HikariDataSource
      destroyMethod: close
      properties:
        jdbcUrl: "{{target}}"
    - name: joined
      type: io.github.camelpipeline.JoiningDataSource
      constructors:
        0: "#bean:warehouse"
- route:
    id: orders
    from:
      uri: pipeline:orders
      parameters:
        url: RAW({{source}})
        incrementalColumn: id
        checkpointDataSource: "#warehouse"
      steps:
        - to: "pipeline:orders?dataSource=#warehouse"
        - to: "sql-stored:note_load(INTEGER ${header.CamelPipelineInserted})?dataSource=#joined"
        - setBody:
            constant: UPDATE totals SET cents = (SELECT SUM(cents) FROM orders)
        - to: jdbc:joined
