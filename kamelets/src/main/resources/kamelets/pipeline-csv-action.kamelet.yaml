apiVersion: camel.apache.org/v1
kind: Kamelet
metadata:
  name: pipeline-csv-action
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
    title: Pipeline CSV Action
    description: "Read a CSV, Excel or JSON Lines file into rows, or write rows as CSV. It holds the whole file in memory: the Pipeline Table Sink streams one of any size."
    type: object
    properties:
      direction:
        title: Direction
        description: "Whether to read a file (unmarshal) or to write one (marshal)."
        type: string
        enum: [unmarshal, marshal]
        default: unmarshal
      delimiter:
        title: Delimiter
        description: "What parts the fields: comma, semicolon, tab, bar, or any one character."
        type: string
      charset:
        title: Charset
        description: "The encoding. By default a byte-order mark tells; else it is UTF-8 if it is valid as that, and otherwise windows-1252."
        type: string
      header:
        title: Header
        description: "Whether a row of the file names its columns."
        type: boolean
      sheet:
        title: Sheet
        description: "The sheet of a workbook, by name or by number from 1. It is needed if several could be meant."
        type: string
      escapeFormulas:
        title: Escape Formulas
        description: "Whether CSV text that a spreadsheet would run as a formula has an apostrophe before it. Writing adds that, and reading removes it."
        type: boolean
  dependencies:
    - camel:kamelet
    - camel:dataformat
    - mvn:io.github.camelpipeline:camel-pipeline-component:0.1.0-SNAPSHOT
  template:
    from:
      uri: kamelet:source
      steps:
        - to:
            uri: "dataformat:pipelineCsv:{{direction}}"
            parameters:
              delimiter: "RAW({{?delimiter}})"
              charset: "{{?charset}}"
              header: "{{?header}}"
              sheet: "RAW({{?sheet}})"
              escapeFormulas: "{{?escapeFormulas}}"
              whole: "true"
