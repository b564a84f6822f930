package io.github.camelpipeline.contract;

import io.github.camelpipeline.testing.Engine;

class MariaDbRoundTripTest extends RoundTripContract {
    MariaDbRoundTripTest() {
        super(Engine.MARIADB, new Budget(12, 12, 18));
    }
}
