# Loads each CSV, Excel or JSON Lines file of a folder into patients, once, and keeps its bad rows as dead letters.
# The table must exist. It watches the folder until Ctrl-C.
#   ./pipeline run examples/load-files.yaml --property inbox=inbox --property target=jdbc:...
- onException:
    exception:
      - io.github.camelpipeline.RowException
    handled:
      constant: "true"
    steps:
      - to:
          uri: pipeline-dead-letter:patients
          parameters:
            url: RAW({{target}})
- route:
    id: patients
    from:
      uri: file:{{inbox}}
      parameters:
        readLock: changed
        move: .done
        moveFailed: .failed
      steps:
        - to:
            uri: pipeline:patients
            parameters:
              url: RAW({{target}})
              loadOnce: true
