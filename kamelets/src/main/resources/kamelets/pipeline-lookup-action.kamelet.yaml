apiVersion: camel.apache.org/v1
kind: Kamelet
metadata:
  name: pipeline-lookup-action
  annotations:
    camel.apache.org/kamelet.support.level: "Preview"
    camel.apache.org/catalog.version: "0.1.0-SNAPSHOT"
    camel.apache.org/kamelet.icon: "data:image/svg+xml;base64,PHN2ZyB4bWxucz0iaHR0cDovL3d3dy53My5vcmcvMjAwMC9zdmciIHZpZXdCb3g9IjAgMCAyNCAyNCI+PHBhdGggZD0iTTMgNmgxMk0zIDEyaDE4TTMgMThoMTJtMi0xMCA0IDQtNCA0IiBmaWxsPSJub25lIiBzdHJva2U9IiMxMjU5YjgiIHN0cm9rZS13aWR0aD0iMiIvPjwvc3ZnPg=="
    camel.apache.org/provider: "Camel Pipeline"
    camel.apache.org/kamelet.group: "Pipeline"
    camel.apache.org/kamelet.namespace: "Database"
  labels:
    camel.apache.org/kamelet.type: action
spec:
  definition:
    title: Pipeline Lookup Action
    description: "Add to rows or JSON the columns that their keys find in a table. Add your JDBC driver to the dependencies."
    type: object
    required: [table, url, key]
    properties:
      url:
        title: URL
        description: "The JDBC URL of the database, or a SQL Server connection string. Endpoints with equal URLs and users share one connection pool."
        type: string
        x-descriptors: ["urn:camel:group:credentials"]
      username:
        title: Username
        description: "The user for url."
        type: string
        x-descriptors: ["urn:camel:group:credentials"]
      password:
        title: Password
        description: "The password for url."
        type: string
        format: password
        x-descriptors: ["urn:camel:group:credentials"]
      table:
        title: Table
        description: "The table to look in."
        type: string
      key:
        title: Key
        description: "The columns of the rows that form the key, with commas between them."
        type: string
      tableKey:
        title: Table Key
        description: "The table's columns that match the key. The default is those of the same names, and else its primary key."
        type: string
      columns:
        title: Columns
        description: "The columns to add. The default is all but the table's key."
        type: string
      onMiss:
        title: On Miss
        description: "What becomes of a row without a match. The default is nulls, or default if there are defaults."
        type: string
        enum: [nulls, default, drop, fail]
      cacheSize:
        title: Cache Size
        description: "The most matches that are remembered; 0 for none."
        type: integer
      cacheExpiry:
        title: Cache Expiry
        description: "How long a match, or a table that was loaded whole, is remembered."
        type: string
      preload:
        title: Preload
        description: "Whether the table is loaded whole, rather than asked for the keys of each batch."
        type: boolean
  dependencies:
    - camel:kamelet
    - mvn:io.github.camelpipeline:camel-pipeline-component:0.1.0-SNAPSHOT
  template:
    from:
      uri: kamelet:source
      steps:
        - to:
            uri: "pipeline-lookup:{{table}}"
            parameters:
              url: "{{url}}"
              username: "{{?username}}"
              password: "{{?password}}"
              table: "{{table}}"
              key: "RAW({{key}})"
              tableKey: "{{?tableKey}}"
              columns: "RAW({{?columns}})"
              onMiss: "{{?onMiss}}"
              cacheSize: "{{?cacheSize}}"
              cacheExpiry: "{{?cacheExpiry}}"
              preload: "{{?preload}}"
