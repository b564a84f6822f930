package io.github.camelpipeline.contract;

import io.github.camelpipeline.testing.Engine;

class SqliteContractTest extends DatabaseContract {
    SqliteContractTest() {
        super(Engine.SQLITE);
    }
}
