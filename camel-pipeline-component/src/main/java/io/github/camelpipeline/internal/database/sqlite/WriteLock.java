package io.github.camelpipeline.internal.database.sqlite;

import io.github.camelpipeline.internal.database.LateCommits;
import io.github.camelpipeline.internal.database.Statements;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;

/**
 * Finds the one open writer, whose rows may have the same timestamp as the last committed ones. SQLite shows it only to
 * someone who asks for its lock.
 */
final class WriteLock implements LateCommits.Writers {
    private static final int BUSY = 5;
    private static final int LOCKED = 6;
    private static final int READ_ONLY = 8;

    private boolean readOnly;

    @Override
    public Optional<String> stillOpen(Connection connection) throws SQLException {
        String patience = Statements.texts(connection, "PRAGMA busy_timeout").get(0);
        Statements.execute(connection, "PRAGMA busy_timeout = 0");
        try {
            takeAndRelease(connection);
            return Optional.empty();
        } catch (SQLException e) {
            if (e.getErrorCode() == BUSY || e.getErrorCode() == LOCKED) {
                return Optional.of("the connection that is writing to the database");
            }
            if (e.getErrorCode() != READ_ONLY) {
                throw e;
            }
            readOnly = true;
            return Optional.empty();
        } finally {
            Statements.execute(connection, "PRAGMA busy_timeout = " + patience);
        }
    }

    private static void takeAndRelease(Connection connection) throws SQLException {
        Statements.execute(connection, "BEGIN IMMEDIATE");
        try {
            // A read-only connection begins without the lock, and fails only at a write. This one changes no row.
            Statements.execute(connection, "PRAGMA incremental_vacuum(1)");
        } finally {
            Statements.execute(connection, "ROLLBACK");
        }
    }

    @Override
    public Optional<String> doubt() {
        return readOnly
                ? Optional.of("a read-only connection cannot see SQLite's writer, so a row that commits late can be"
                        + " missed: set settleDelay above your longest transaction")
                : Optional.empty();
    }
}
