name: OpenFGA
on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:
permissions:
  contents: read
jobs:
  openfga:
    runs-on: ubuntu-22.04
    timeout-minutes: 20
    strategy:
      matrix:
        # The oldest that works, the last that refuses repeats, and the newest.
        version: [v1.8.0, v1.9.5, latest]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: 17, cache: maven}
      - name: Start the server
        run: |
          docker run --detach --publish 127.0.0.1:8080:8080 openfga/openfga:${{ matrix.version }} run
          curl --fail --retry 30 --retry-delay 1 --retry-all-errors http://127.0.0.1:8080/healthz
      - name: Sink and source
        run: ./mvnw --batch-mode -Dquick -pl camel-pipeline-openfga -am verify -Dpipeline.test.openfga.url=http://127.0.0.1:8080 -Dtest=SinkTest,SourceTest,ConditionsTest -Dsurefire.failIfNoSpecifiedTests=false
