package io.github.camelpipeline.contract;

import io.github.camelpipeline.testing.Engine;

class H2ContractTest extends ConcurrentDatabaseContract {
    H2ContractTest() {
        super(Engine.H2);
    }
}
