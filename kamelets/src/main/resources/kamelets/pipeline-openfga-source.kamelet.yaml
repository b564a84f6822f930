apiVersion: camel.apache.org/v1
kind: Kamelet
metadata:
  name: pipeline-openfga-source
  annotations:
    camel.apache.org/kamelet.support.level: "Preview"
    camel.apache.org/catalog.version: "0.1.0-SNAPSHOT"
    camel.apache.org/kamelet.icon: "data:image/svg+xml;base64,PHN2ZyB4bWxucz0iaHR0cDovL3d3dy53My5vcmcvMjAwMC9zdmciIHZpZXdCb3g9IjAgMCAyNCAyNCI+PHBhdGggZD0iTTMgNmgxMk0zIDEyaDE4TTMgMThoMTJtMi0xMCA0IDQtNCA0IiBmaWxsPSJub25lIiBzdHJva2U9IiMxMjU5YjgiIHN0cm9rZS13aWR0aD0iMiIvPjwvc3ZnPg=="
    camel.apache.org/provider: "Camel Pipeline"
    camel.apache.org/kamelet.group: "Pipeline"
    camel.apache.org/kamelet.namespace: "Security"
  labels:
    camel.apache.org/kamelet.type: source
spec:
  definition:
    title: Pipeline OpenFGA Source
    description: "Read the tuples of an OpenFGA store, or who has a relation to each object of a type, and then the changes."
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
      mode:
        title: Mode
        description: "Whether to read the stored tuples, or who has a relation to each object of a type."
        type: string
        enum: ["tuples", "permissions"]
      type:
        title: Type
        description: "The object type. For tuples the default is all types."
        type: string
      relation:
        title: Relation
        description: "The relation whose permissions are read."
        type: string
      model:
        title: Model
        description: "A model in DSL or JSON, or an fga.mod, as a file: or classpath: resource, in place of the store's."
        type: string
      stopAt:
        title: Stop At
        description: "Types, with commas between, whose objects stand in the permissions for their users."
        type: string
      includeConditions:
        title: Include Conditions
        description: "Whether tuples have the columns condition_name and condition_context. Without them, a conditional tuple is left out with a warning, or stops the reader if it serves an exclusion."
        type: boolean
      unconditionalOnly:
        title: Unconditional Only
        description: "Whether a relation that depends on conditions gives the permissions that hold whatever those come to, in place of being refused."
        type: boolean
      repeatInterval:
        title: Repeat Interval
        description: "The pause between runs. With neither this nor a scheduler, the consumer reads once, to the end, and stops."
        type: string
      batchSize:
        title: Batch Size
        description: "The most rows in one exchange."
        type: integer
      overlap:
        title: Overlap
        description: "How much of the change log is read again. It must exceed the longest write, plus the difference between the servers' clocks."
        type: string
      reconcileInterval:
        title: Reconcile Interval
        description: "How often the reader takes a new snapshot, and emits what the change log did not show. The checkpoint keeps the time of the last."
        type: string
      checkpointUrl:
        title: Checkpoint URL
        description: "The JDBC URL of the database that keeps the checkpoint, in place of checkpointDataSource."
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
        description: "The name of the checkpoint. The default is the route's id if it was given one, and else the table's name."
        type: string
  dependencies:
    - camel:kamelet
    - mvn:io.github.camelpipeline:camel-pipeline-openfga:0.1.0-SNAPSHOT
  template:
    from:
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
        mode: "{{?mode}}"
        type: "{{?type}}"
        relation: "{{?relation}}"
        model: "{{?model}}"
        stopAt: "{{?stopAt}}"
        includeConditions: "{{?includeConditions}}"
        unconditionalOnly: "{{?unconditionalOnly}}"
        repeatInterval: "{{?repeatInterval}}"
        batchSize: "{{?batchSize}}"
        overlap: "{{?overlap}}"
        reconcileInterval: "{{?reconcileInterval}}"
        checkpointUrl: "{{?checkpointUrl}}"
        checkpointUsername: "{{?checkpointUsername}}"
        checkpointPassword: "{{?checkpointPassword}}"
        checkpointName: "{{?checkpointName}}"
      steps:
        - to: kamelet:sink
