# Tidies each order, converts its amount, adds its customer's name, and leaves cancelled ones out.
# The source needs orders (id, email, amount, customer_id) and customers (id, name); the target, orders (id, email, amount, name).
#   ./pipeline run examples/steps.yaml --property source=jdbc:... --property target=jdbc:...
- route:
    id: orders
    from:
      uri: pipeline:orders
      parameters:
        url: RAW({{source}})
        incrementalColumn: id
        checkpointUrl: RAW({{target}})
      steps:
        - to:
            description: Tidy the e-mail address
            uri: pipeline-cleanse:tidy
            parameters:
              column.email: trim,toLower,truncate(50)
        - to:
            description: Read the amount as a German number
            uri: pipeline-convert:types
            parameters:
              column.amount: decimal
              locale: de-DE
        - to:
            description: Add the customer's name
            uri: pipeline-lookup:customers
            parameters:
              url: RAW({{source}})
              key: customer_id
              columns: name
              default.name: Unknown
        - to:
            description: Leave cancelled orders out
            uri: pipeline-transform:shape
            parameters:
              filter: ${body[amount]} > 0
              drop: customer_id
        - to:
            uri: pipeline:orders
            parameters:
              url: RAW({{target}})
