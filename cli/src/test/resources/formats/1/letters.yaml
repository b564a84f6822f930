# Replays the file's dead letters.
- route:
    from:
      uri: "pipeline-dead-letter:things?file=RAW({{folder}}/letters.jsonl)"
      steps:
        - to: "pipeline:things?url=RAW({{warehouse}})"
