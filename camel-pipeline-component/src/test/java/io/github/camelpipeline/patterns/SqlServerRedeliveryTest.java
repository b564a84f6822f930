package io.github.camelpipeline.patterns;

import io.github.camelpipeline.testing.Engine;

class SqlServerRedeliveryTest extends RedeliveryContract {
    SqlServerRedeliveryTest() {
        super(Engine.SQLSERVER);
    }
}
