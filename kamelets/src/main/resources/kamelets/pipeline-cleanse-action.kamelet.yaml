apiVersion: camel.apache.org/v1
kind: Kamelet
metadata:
  name: pipeline-cleanse-action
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
    title: Pipeline Cleanse Action
    description: "Tidy the text, numbers, times and lists in rows or JSON."
    type: object
    required: [columns]
    properties:
      columns:
        title: Columns
        description: "The same for several columns in one option, as in email=trim,toLower;age=min(0)."
        type: string
      zone:
        title: Zone
        description: "The zone of times that have no offset, and the one that toLocal means, such as Europe/Berlin. Without it such times are in UTC."
        type: string
  dependencies:
    - camel:kamelet
    - mvn:io.github.camelpipeline:camel-pipeline-component:0.1.0-SNAPSHOT
  template:
    from:
      uri: kamelet:source
      steps:
        - to:
            uri: "pipeline-cleanse:cleanse"
            parameters:
              columns: "RAW({{columns}})"
              zone: "{{?zone}}"
