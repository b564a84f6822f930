package io.github.camelpipeline.contract;

import io.github.camelpipeline.testing.Engine;
import org.junit.jupiter.api.Nested;

class SqliteContractTest extends DatabaseContract {
    SqliteContractTest() {
        super(Engine.SQLITE);
    }

    @Nested
    class RolledBack extends RollbackContract {
        RolledBack() {
            super(under);
        }
    }
}
