package io.github.camelpipeline.contract;

import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.SqlServer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SqlServer.class)
class SqlServerContractTest extends ConcurrentDatabaseContract {
    SqlServerContractTest() {
        super(Engine.SQLSERVER);
    }

    @Nested
    class RolledBack extends RollbackContract {
        RolledBack() {
            super(under);
        }
    }
}
