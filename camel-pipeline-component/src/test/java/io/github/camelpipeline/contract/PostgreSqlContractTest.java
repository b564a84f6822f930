package io.github.camelpipeline.contract;

import io.github.camelpipeline.testing.Engine;

class PostgreSqlContractTest extends ConcurrentDatabaseContract {
    PostgreSqlContractTest() {
        super(Engine.POSTGRESQL);
    }
}
