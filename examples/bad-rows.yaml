# Copies the new rows of orders. A bad row is tried twice more, and then kept as a dead letter in the target.
# The target table must exist.
#   ./pipeline run examples/bad-rows.yaml --property source=jdbc:... --property target=jdbc:...
- onException:
    exception:
      - io.github.camelpipeline.RowException
    redeliveryPolicy:
      maximumRedeliveries: 2
      redeliveryDelay: 50
    handled:
      constant: "true"
    steps:
      - to:
          uri: pipeline-dead-letter:orders
          parameters:
            url: RAW({{target}})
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
