apiVersion: camel.apache.org/v1
kind: Kamelet
metadata:
  name: pipeline-sqlserver-changes-source
  annotations:
    camel.apache.org/kamelet.support.level: "Preview"
    camel.apache.org/catalog.version: "0.1.0-SNAPSHOT"
    camel.apache.org/kamelet.icon: "data:image/svg+xml;base64,PHN2ZyB4bWxucz0iaHR0cDovL3d3dy53My5vcmcvMjAwMC9zdmciIHZpZXdCb3g9IjAgMCAyNCAyNCI+PHBhdGggZD0iTTMgNmgxMk0zIDEyaDE4TTMgMThoMTJtMi0xMCA0IDQtNCA0IiBmaWxsPSJub25lIiBzdHJva2U9IiMxMjU5YjgiIHN0cm9rZS13aWR0aD0iMiIvPjwvc3ZnPg=="
    camel.apache.org/provider: "Camel Pipeline"
    camel.apache.org/kamelet.group: "Pipeline"
    camel.apache.org/kamelet.namespace: "Database"
  labels:
    camel.apache.org/kamelet.type: source
spec:
  definition:
    title: Pipeline SQL Server Changes Source
    description: "Read a SQL Server table, and then the inserts, updates and deletes that its change tracking reports."
    type: object
    required: [table, url]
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
        description: "The table or view, as NAME or SCHEMA.NAME. Its case matters only where two differ in case alone."
        type: string
      columns:
        title: Columns
        description: "Column names with commas between them. The reader reads these alone, and the writer requires them in its input."
        type: string
      filter:
        title: Filter
        description: "An SQL condition that rows must meet, without the word WHERE. It is run as written."
        type: string
      resynchronize:
        title: Resynchronize
        description: "Whether changeTracking compares all rows, rather than stop, when the changes that it needs have expired. To find the deleted ones it keeps a hash of every row, so set this from the start."
        type: boolean
      fullReloadInterval:
        title: Full Reload Interval
        description: "Reads everything at this interval, and emits only the inserts, updates and deletes since the last pass."
        type: string
      repeatInterval:
        title: Repeat Interval
        description: "The pause between runs. With neither this nor a scheduler, the consumer reads once, to the end, and stops."
        type: string
      batchSize:
        title: Batch Size
        description: "The most rows in one exchange of the reader, or in one bulk load of the writer."
        type: integer
      checkpointUrl:
        title: Checkpoint URL
        description: "The JDBC URL of the database that keeps the checkpoint."
        type: string
        x-descriptors: ["urn:camel:group:credentials"]
      checkpointUsername:
        title: Checkpoint Username
        description: "The user for checkpointUrl."
        type: string
        x-descriptors: ["urn:camel:group:credentials"]
      checkpointPassword:
        title: Checkpoint Password
        description: "The password for checkpointUrl."
        type: string
        format: password
        x-descriptors: ["urn:camel:group:credentials"]
      checkpointName:
        title: Checkpoint Name
        description: "The name of the checkpoint. The default is the table's name."
        type: string
  dependencies:
    - camel:kamelet
    - mvn:io.github.camelpipeline:camel-pipeline-component:0.1.0-SNAPSHOT
    - mvn:com.microsoft.sqlserver:mssql-jdbc:13.6.2.jre11
  template:
    from:
      uri: "pipeline:{{table}}"
      parameters:
        changeTracking: "true"
        url: "{{url}}"
        username: "{{?username}}"
        password: "{{?password}}"
        columns: "RAW({{?columns}})"
        filter: "RAW({{?filter}})"
        resynchronize: "{{?resynchronize}}"
        fullReloadInterval: "{{?fullReloadInterval}}"
        repeatInterval: "{{?repeatInterval}}"
        batchSize: "{{?batchSize}}"
        checkpointUrl: "{{?checkpointUrl}}"
        checkpointUsername: "{{?checkpointUsername}}"
        checkpointPassword: "{{?checkpointPassword}}"
        checkpointName: "{{?checkpointName}}"
      steps:
        - to: kamelet:sink
