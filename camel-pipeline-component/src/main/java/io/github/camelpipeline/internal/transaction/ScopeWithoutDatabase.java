package io.github.camelpipeline.internal.transaction;

import java.sql.SQLException;

/** A batch whose checkpoint is in no database. Steps commit by themselves, and only the waiting work is tied to it. */
final class ScopeWithoutDatabase extends BatchScope {
    ScopeWithoutDatabase() {
        super(null);
    }

    @Override
    void keepWork() throws SQLException {
        runBeforeCommit();
    }
}
