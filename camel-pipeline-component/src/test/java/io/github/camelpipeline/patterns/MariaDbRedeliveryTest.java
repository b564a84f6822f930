package io.github.camelpipeline.patterns;

import io.github.camelpipeline.testing.Engine;

class MariaDbRedeliveryTest extends RedeliveryContract {
    MariaDbRedeliveryTest() {
        super(Engine.MARIADB);
    }
}
