package io.github.camelpipeline.patterns;

import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.SqlServer;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SqlServer.class)
class SqlServerRedeliveryTest extends RedeliveryContract {
    SqlServerRedeliveryTest() {
        super(Engine.SQLSERVER);
    }
}
