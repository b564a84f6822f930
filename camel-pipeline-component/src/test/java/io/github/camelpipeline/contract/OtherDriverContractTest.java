package io.github.camelpipeline.contract;

import io.github.camelpipeline.testing.Engine;

class OtherDriverContractTest extends DatabaseContract {
    OtherDriverContractTest() {
        super(Engine.HSQLDB);
    }
}
