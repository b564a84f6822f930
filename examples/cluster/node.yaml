# One node of a cluster that copies the new rows of a table in four partitions. Run the same command on each node:
#   ./pipeline run examples/cluster/node.yaml --property table=orders \
#       --property source=jdbc:... --property target=jdbc:... --property quartz=jdbc:postgresql:...
# The target table and Quartz's tables must exist: see docs/scaling.md.
- beans:
    - name: quartz
      type: org.apache.camel.component.quartz.QuartzComponent
      properties:
        properties[org.quartz.scheduler.instanceName]: pipelines
        properties[org.quartz.scheduler.instanceId]: AUTO
        # How soon an idle node looks for work again.
        properties[org.quartz.scheduler.idleWaitTime]: "1000"
        # The most partitions that one node reads at a time.
        properties[org.quartz.threadPool.threadCount]: "2"
        properties[org.quartz.jobStore.class]: org.quartz.impl.jdbcjobstore.JobStoreTX
        properties[org.quartz.jobStore.driverDelegateClass]: org.quartz.impl.jdbcjobstore.PostgreSQLDelegate
        properties[org.quartz.jobStore.isClustered]: "true"
        properties[org.quartz.jobStore.clusterCheckinInterval]: "1000"
        properties[org.quartz.jobStore.acquireTriggersWithinLock]: "true"
        properties[org.quartz.jobStore.dataSource]: store
        properties[org.quartz.dataSource.store.provider]: hikaricp
        properties[org.quartz.dataSource.store.driver]: org.postgresql.Driver
        properties[org.quartz.dataSource.store.URL]: "{{quartz}}"
        properties[org.quartz.dataSource.store.maxConnections]: "4"

- routeTemplate:
    id: partition
    parameters:
      - name: number
    from:
      uri: pipeline:{{table}}
      parameters:
        url: RAW({{source}})
        incrementalColumn: id
        partitions: 4
        partition: "{{number}}"
        checkpointName: "{{table}}"
        checkpointUrl: RAW({{target}})
        scheduler: quartz
        scheduler.cron: "{{cron:0/5 * * * * ?}}"
        # Without a fixed id, each start of each node would add a trigger of its own.
        scheduler.triggerId: "{{table}}-{{number}}"
      steps:
        - to:
            uri: pipeline:{{table}}
            parameters:
              url: RAW({{target}})

# Quartz's job names its route, so the ids must be the same on every node.
- templatedRoute:
    routeTemplateRef: partition
    routeId: partition-0
    parameters:
      - { name: number, value: "0" }
- templatedRoute:
    routeTemplateRef: partition
    routeId: partition-1
    parameters:
      - { name: number, value: "1" }
- templatedRoute:
    routeTemplateRef: partition
    routeId: partition-2
    parameters:
      - { name: number, value: "2" }
- templatedRoute:
    routeTemplateRef: partition
    routeId: partition-3
    parameters:
      - { name: number, value: "3" }
