# The readers that stored these samples. Each notes what it delivers in the table `delivered`.
- route:
    id: by-id
    from:
      uri: "pipeline:things?url=RAW({{shop}})&incrementalColumn=id&checkpointUrl=RAW({{warehouse}})"
      steps:
        - to: direct:note
- route:
    id: by-time
    from:
      uri: "pipeline:things?url=RAW({{shop}})&incrementalColumn=changed&checkpointDirectory=RAW({{folder}})"
      steps:
        - to: direct:note
- route:
    id: parts
    from:
      uri: "pipeline:things?url=RAW({{shop}})&incrementalColumn=id&partitions=2&checkpointUrl=RAW({{warehouse}})"
      steps:
        - to: direct:note
- route:
    id: mirror
    from:
      uri: "pipeline:things?url=RAW({{shop}})&fullReload=true&checkpointUrl=RAW({{warehouse}})"
      steps:
        - to: direct:note
- route:
    id: mirror-file
    from:
      uri: "pipeline:things?url=RAW({{shop}})&fullReload=true&checkpointDirectory=RAW({{folder}})"
      steps:
        - to: direct:note
- route:
    id: flag
    from:
      uri: "pipeline:flagged?url=RAW({{shop}})&flagColumn=sent&checkpointUrl=RAW({{warehouse}})"
      steps:
        - to: direct:note
- route:
    from:
      uri: direct:note
      steps:
        - to: "pipeline-transform:key?select=id"
        - to: "pipeline:delivered?url=RAW({{warehouse}})&operation=insert&expression.reader=${exchange.fromRouteId}"
