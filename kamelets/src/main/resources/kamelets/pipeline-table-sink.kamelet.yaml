apiVersion: camel.apache.org/v1
kind: Kamelet
metadata:
  name: pipeline-table-sink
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
    title: Pipeline Table Sink
    description: "Write rows, JSON, or a CSV or Excel file to a table, in bulk and in one transaction. Add your JDBC driver to the dependencies."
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
      operation:
        title: Operation
        description: "What to do with each row. The default is apply for rows that carry a kind, and insert for others."
        type: string
        enum: [insert, update, delete, upsert, apply]
      keyColumns:
        title: Key Columns
        description: "The columns that identify a row, with commas between them. The default is the table's primary key."
        type: string
      updateColumns:
        title: Update Columns
        description: "The only columns that an update or upsert changes in an existing row. The default is all that the row has."
        type: string
      ignoreExtraColumns:
        title: Ignore Extra Columns
        description: "Whether to leave out columns of the input that the table lacks, rather than fail."
        type: boolean
      allowIdentityInsert:
        title: Allow Identity Insert
        description: "Whether to write the input's values into identity columns, rather than let the database generate them. Later generated ids do not collide with them."
        type: boolean
      columnSpec:
        title: Column Spec
        description: "Types and limits for columns, as in Dob;date-time;yyyyMMdd or Age;integer or Height;decimal or Address;max-length;120. Repeat the option, or put commas between them."
        type: string
      batchSize:
        title: Batch Size
        description: "The most rows in one exchange of the reader, or in one bulk load of the writer."
        type: integer
      maxRejectRatio:
        title: Max Reject Ratio
        description: "The batch fails, whatever the error handler says, when more than this share of its rows is rejected. It applies to batches of 100 rows or more; 1 turns it off."
        type: number
      loadOnce:
        title: Load Once
        description: "Whether the hash of each file is recorded in its transaction, so that a file which comes again is not loaded again."
        type: boolean
      delimiter:
        title: Delimiter
        description: "What parts the fields: comma, semicolon, tab, bar, or any one character."
        type: string
      decimalMark:
        title: Decimal Mark
        description: "point or comma: for all columns, or for some, as in price:comma,rate:point."
        type: string
      dateOrder:
        title: Date Order
        description: "dmy, mdy or ymd: for all columns, or for some, as in born:dmy,shipped:mdy."
        type: string
      sheet:
        title: Sheet
        description: "The sheet of a workbook, by name or by number from 1. It is needed if several could be meant."
        type: string
  dependencies:
    - camel:kamelet
    - mvn:io.github.camelpipeline:camel-pipeline-component:0.1.0-SNAPSHOT
  template:
    from:
      uri: kamelet:source
      steps:
        - to:
            uri: "pipeline:{{table}}"
            parameters:
              url: "{{url}}"
              username: "{{?username}}"
              password: "{{?password}}"
              operation: "{{?operation}}"
              keyColumns: "RAW({{?keyColumns}})"
              updateColumns: "{{?updateColumns}}"
              ignoreExtraColumns: "{{?ignoreExtraColumns}}"
              allowIdentityInsert: "{{?allowIdentityInsert}}"
              columnSpec: "RAW({{?columnSpec}})"
              batchSize: "{{?batchSize}}"
              maxRejectRatio: "{{?maxRejectRatio}}"
              loadOnce: "{{?loadOnce}}"
              delimiter: "RAW({{?delimiter}})"
              decimalMark: "{{?decimalMark}}"
              dateOrder: "{{?dateOrder}}"
              sheet: "RAW({{?sheet}})"
