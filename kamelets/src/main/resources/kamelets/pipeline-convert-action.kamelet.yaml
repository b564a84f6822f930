apiVersion: camel.apache.org/v1
kind: Kamelet
metadata:
  name: pipeline-convert-action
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
    title: Pipeline Convert Action
    description: "Convert the values in rows or JSON to and from text, strictly."
    type: object
    required: [columns]
    properties:
      columns:
        title: Columns
        description: "The same for several columns in one option, as in age=int,nullable;amount=decimal."
        type: string
      locale:
        title: Locale
        description: "The locale of conversions that name none, such as de-DE. The JVM's is never used."
        type: string
  dependencies:
    - camel:kamelet
    - mvn:io.github.camelpipeline:camel-pipeline-component:0.1.0-SNAPSHOT
  template:
    from:
      uri: kamelet:source
      steps:
        - to:
            uri: "pipeline-convert:convert"
            parameters:
              columns: "RAW({{columns}})"
              locale: "{{?locale}}"
