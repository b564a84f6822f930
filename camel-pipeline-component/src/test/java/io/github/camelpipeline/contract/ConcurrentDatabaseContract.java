package io.github.camelpipeline.contract;

import io.github.camelpipeline.testing.Engine;
import org.junit.jupiter.api.Nested;

/** What a database must do beyond that if it shows its open transactions. */
abstract class ConcurrentDatabaseContract extends DatabaseContract {
    ConcurrentDatabaseContract(Engine under) {
        super(under);
    }

    @Nested
    class LateRows extends LateCommitContract {
        LateRows() {
            super(under);
        }
    }

    @Nested
    class SideBySide extends SideBySideContract {
        SideBySide() {
            super(under);
        }
    }
}
