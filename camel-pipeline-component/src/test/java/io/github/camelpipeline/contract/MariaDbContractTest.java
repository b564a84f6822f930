package io.github.camelpipeline.contract;

import io.github.camelpipeline.testing.Engine;

class MariaDbContractTest extends ConcurrentDatabaseContract {
    MariaDbContractTest() {
        super(Engine.MARIADB);
    }
}
