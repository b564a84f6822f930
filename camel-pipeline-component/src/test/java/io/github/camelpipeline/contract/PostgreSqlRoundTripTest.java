package io.github.camelpipeline.contract;

import io.github.camelpipeline.testing.Engine;

class PostgreSqlRoundTripTest extends RoundTripContract {
    PostgreSqlRoundTripTest() {
        super(Engine.POSTGRESQL, new Budget(6, 7, 11));
    }
}
