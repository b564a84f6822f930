# Copies the new rows of orders to the target, and to an archive too while that works. A batch that the archive
# misses is not sent to it later.
#   ./pipeline run examples/optional-archive.yaml --property source=jdbc:... --property target=jdbc:... \
#       --property archive=jdbc:...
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
        - circuitBreaker:
            resilience4jConfiguration:
              minimumNumberOfCalls: 3
            steps:
              - to:
                  uri: pipeline:orders
                  parameters:
                    url: RAW({{archive}})
                    # So that the route starts although the archive is away.
                    lazyStartProducer: true
            onFallback:
              steps:
                - log: The archive missed ${header.CamelPipelineRowCount} rows
