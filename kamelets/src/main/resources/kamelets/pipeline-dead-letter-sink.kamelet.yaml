apiVersion: camel.apache.org/v1
kind: Kamelet
metadata:
  name: pipeline-dead-letter-sink
  annotations:
    camel.apache.org/kamelet.support.level: "Preview"
    camel.apache.org/catalog.version: "0.1.0-SNAPSHOT"
    camel.apache.org/kamelet.icon: "data:image/svg+xml;base64,PHN2ZyB4bWxucz0iaHR0cDovL3d3dy53My5vcmcvMjAwMC9zdmciIHZpZXdCb3g9IjAgMCAyNCAyNCI+PHBhdGggZD0iTTMgNmgxMk0zIDEyaDE4TTMgMThoMTJtMi0xMCA0IDQtNCA0IiBmaWxsPSJub25lIiBzdHJva2U9IiMxMjU5YjgiIHN0cm9rZS13aWR0aD0iMiIvPjwvc3ZnPg=="
    camel.apache.org/provider: "Camel Pipeline"
    camel.apache.org/kamelet.group: "Pipeline"
    camel.apache.org/kamelet.namespace: "Database"
  labels:
    camel.apache.org/kamelet.type: sink
spec:
  definition:
    title: Pipeline Dead Letter Sink
    description: "Keep bad rows in a table, to be corrected and replayed. Add your JDBC driver to the dependencies."
    type: object
    required: [name, url]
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
      name:
        title: Name
        description: "The name of the queue. One table or file can hold several."
        type: string
      table:
        title: Table
        description: "The table of dead letters. It is created if it is missing, unless columns are mapped."
        type: string
  dependencies:
    - camel:kamelet
    - mvn:io.github.camelpipeline:camel-pipeline-component:0.1.0-SNAPSHOT
  template:
    from:
      uri: kamelet:source
      steps:
        - to:
            uri: "pipeline-dead-letter:{{name}}"
            parameters:
              url: "{{url}}"
              username: "{{?username}}"
              password: "{{?password}}"
              table: "{{?table}}"
