package io.github.camelpipeline.patterns;

import io.github.camelpipeline.testing.Engine;

class PostgreSqlRedeliveryTest extends RedeliveryContract {
    PostgreSqlRedeliveryTest() {
        super(Engine.POSTGRESQL);
    }
}
