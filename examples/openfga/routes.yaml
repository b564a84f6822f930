# Two tables feed OpenFGA, and its permissions come back as a table that a view joins to the documents.
# A delete brings only its key, so the queries make the whole tuple the key.
# Run tables.sql in the database and write model.fga to a store. Then:
#   ./pipeline run examples/openfga/routes.yaml --property database=jdbc:... --property apiUrl=http://... --property store=...
- route:
    id: memberships
    from:
      uri: pipeline:memberships
      parameters:
        url: "{{database}}"
        checkpointUrl: "{{database}}"
        query: SELECT 'user' AS user_type, user_id, 'member' AS relation, 'team' AS object_type, team AS object_id FROM memberships
        keyColumns: user_type,user_id,relation,object_type,object_id
        fullReloadInterval: 1s
      steps:
        - to:
            uri: pipeline-openfga:{{store}}
            parameters:
              apiUrl: "{{apiUrl}}"
              removeOthersIn: team:member
- route:
    id: documents
    from:
      uri: pipeline:documents
      parameters:
        url: "{{database}}"
        checkpointUrl: "{{database}}"
        query: SELECT 'team' AS user_type, team AS user_id, 'team' AS relation, 'document' AS object_type, id AS object_id FROM documents
        keyColumns: user_type,user_id,relation,object_type,object_id
        fullReloadInterval: 1s
      steps:
        - to:
            uri: pipeline-openfga:{{store}}
            parameters:
              apiUrl: "{{apiUrl}}"
- route:
    id: permissions
    from:
      uri: pipeline-openfga:{{store}}
      parameters:
        apiUrl: "{{apiUrl}}"
        mode: permissions
        type: document
        relation: viewer
        repeatInterval: 1s
        checkpointUrl: "{{database}}"
      steps:
        - to:
            uri: pipeline:permissions
            parameters:
              url: "{{database}}"
              operation: apply
