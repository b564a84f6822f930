# Copies the new rows of orders, and notes each bad row in a table of your own, in its batch's transaction.
# The target needs: CREATE TABLE failures (order_id INT, problem VARCHAR(2000))
#   ./pipeline run examples/sql-dead-letters.yaml --property source=jdbc:... --property target=jdbc:...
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
- onException:
    exception:
      - io.github.camelpipeline.RowException
    handled:
      constant: "true"
    steps:
      - to: "sql:INSERT INTO failures (order_id, problem) VALUES (:#id, :#${exception.message})?dataSource=#joined"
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
