package io.github.camelpipeline.patterns;

import io.github.camelpipeline.testing.Engine;

class H2RedeliveryTest extends RedeliveryContract {
    H2RedeliveryTest() {
        super(Engine.H2);
    }
}
