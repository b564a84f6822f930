# Copies the new rows of orders with Kamelets, exactly once. Both tables must exist, with the columns id and email.
#   ./pipeline run examples/pipe.yaml --property source=jdbc:... --property target=jdbc:...
# A Pipe percent-encodes its properties, so those with placeholders or punctuation are in RAW().
apiVersion: camel.apache.org/v1
kind: Pipe
metadata:
  name: orders
spec:
  source:
    ref:
      kind: Kamelet
      apiVersion: camel.apache.org/v1
      name: pipeline-table-source
    properties:
      url: RAW({{source}})
      table: orders
      incrementalColumn: id
      checkpointUrl: RAW({{target}})
  steps:
    - ref:
        kind: Kamelet
        apiVersion: camel.apache.org/v1
        name: pipeline-cleanse-action
      properties:
        columns: RAW(email=trim,toLower)
  sink:
    ref:
      kind: Kamelet
      apiVersion: camel.apache.org/v1
      name: pipeline-table-sink
    properties:
      url: RAW({{target}})
      table: orders
