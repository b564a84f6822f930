# Copies the new rows of orders, exactly once, and ends. The target table must exist.
#   ./pipeline run examples/incremental-copy.yaml --property source=jdbc:... --property target=jdbc:...
- route:
    id: orders
    from:
      uri: pipeline:orders
      parameters:
        url: RAW({{source}})
        incrementalColumn: id
        checkpointUrl: RAW({{target}})
      steps:
        - to:
            uri: pipeline:orders
            parameters:
              url: RAW({{target}})
        - log: Wrote ${header.CamelPipelineInserted} rows
