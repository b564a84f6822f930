apiVersion: camel.apache.org/v1
kind: Kamelet
metadata:
  name: pipeline-openfga-sink
  annotations:
    camel.apache.org/kamelet.support.level: "Preview"
    camel.apache.org/catalog.version: "0.1.0-SNAPSHOT"
    camel.apache.org/kamelet.icon: "data:image/svg+xml;base64,PHN2ZyB4bWxucz0iaHR0cDovL3d3dy53My5vcmcvMjAwMC9zdmciIHZpZXdCb3g9IjAgMCAyNCAyNCI+PHBhdGggZD0iTTMgNmgxMk0zIDEyaDE4TTMgMThoMTJtMi0xMCA0IDQtNCA0IiBmaWxsPSJub25lIiBzdHJva2U9IiMxMjU5YjgiIHN0cm9rZS13aWR0aD0iMiIvPjwvc3ZnPg=="
    camel.apache.org/provider: "Camel Pipeline"
    camel.apache.org/kamelet.group: "Pipeline"
    camel.apache.org/kamelet.namespace: "Security"
  labels:
    camel.apache.org/kamelet.type: sink
spec:
  definition:
    title: Pipeline OpenFGA Sink
    description: "Write and delete OpenFGA tuples, one for each row."
    type: object
    required: [store, apiUrl]
    properties:
      store:
        title: Store
        description: "The id of the store."
        type: string
      apiUrl:
        title: API URL
        description: "The address of the HTTP API, such as http://localhost:8080."
        type: string
      apiToken:
        title: API Token
        description: "A preshared key, or another bearer token."
        type: string
        format: password
        x-descriptors: ["urn:camel:group:credentials"]
      clientId:
        title: Client Id
        description: "The client for OAuth2's client credentials flow."
        type: string
      clientSecret:
        title: Client Secret
        description: "The secret of clientId."
        type: string
        format: password
        x-descriptors: ["urn:camel:group:credentials"]
      apiTokenIssuer:
        title: API Token Issuer
        description: "The URL that issues tokens to clientId. Without a path it is /oauth/token."
        type: string
      apiAudience:
        title: API Audience
        description: "The audience of the tokens."
        type: string
      scopes:
        title: Scopes
        description: "The scopes of the tokens, with spaces between."
        type: string
      authorizationModelId:
        title: Authorization Model Id
        description: "The model that tuples are checked against and permissions follow. The default is the store's latest."
        type: string
      allowWildcards:
        title: Allow Wildcards
        description: "Whether a user_id may be the wildcard, which grants everyone of its type."
        type: boolean
      parallelism:
        title: Parallelism
        description: "How many calls may be under way for one batch."
        type: integer
      removeOthersIn:
        title: Remove Others In
        description: "The object types, or TYPE:RELATION pairs, with commas between, whose tuples are deleted if the reader's first full load did not have them."
        type: string
  dependencies:
    - camel:kamelet
    - mvn:io.github.camelpipeline:camel-pipeline-openfga:0.1.0-SNAPSHOT
  template:
    from:
      uri: kamelet:source
      steps:
        - to:
            uri: "pipeline-openfga:{{store}}"
            parameters:
              apiUrl: "{{apiUrl}}"
              apiToken: "{{?apiToken}}"
              clientId: "{{?clientId}}"
              clientSecret: "{{?clientSecret}}"
              apiTokenIssuer: "{{?apiTokenIssuer}}"
              apiAudience: "{{?apiAudience}}"
              scopes: "{{?scopes}}"
              authorizationModelId: "{{?authorizationModelId}}"
              allowWildcards: "{{?allowWildcards}}"
              parallelism: "{{?parallelism}}"
              removeOthersIn: "{{?removeOthersIn}}"
