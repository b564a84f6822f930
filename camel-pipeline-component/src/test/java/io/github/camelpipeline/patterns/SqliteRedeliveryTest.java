package io.github.camelpipeline.patterns;

import io.github.camelpipeline.testing.Engine;

class SqliteRedeliveryTest extends RedeliveryContract {
    SqliteRedeliveryTest() {
        super(Engine.SQLITE);
    }
}
