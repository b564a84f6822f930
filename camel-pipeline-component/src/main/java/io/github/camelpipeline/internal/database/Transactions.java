package io.github.camelpipeline.internal.database;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.time.Duration;
import java.util.Arrays;
import java.util.OptionalLong;

/** How a database sets savepoints, and how we learn that it has ended a transaction by itself. */
public class Transactions {

    /** A savepoint. Going back to it fails if the database has rolled the whole transaction back. */
    public interface Mark {
        void rollBack() throws SQLException;

        void release() throws SQLException;
    }

    /** Sets a savepoint; {@code distributed} within a transaction that JTA manages. */
    public Mark mark(Connection connection, String label, boolean distributed) throws SQLException {
        // Within a distributed transaction JDBC forbids savepoints, but SQL does not.
        if (distributed) {
            Statements.execute(connection, "SAVEPOINT " + label);
            return markInSql(connection, label);
        }
        Savepoint savepoint = connection.setSavepoint(label);
        return new Mark() {
            @Override
            public void rollBack() throws SQLException {
                connection.rollback(savepoint);
            }

            @Override
            public void release() throws SQLException {
                connection.releaseSavepoint(savepoint);
            }
        };
    }

    /** The savepoint that the caller sets by a SAVEPOINT statement with this label. */
    public static Mark markInSql(Connection connection, String label) {
        return new Mark() {
            @Override
            public void rollBack() throws SQLException {
                Statements.execute(connection, "ROLLBACK TO SAVEPOINT " + label);
            }

            @Override
            public void release() throws SQLException {
                Statements.execute(connection, "RELEASE SAVEPOINT " + label);
            }
        };
    }

    /** Starts a transaction that {@link #commit} will end. Auto-commit is off. */
    public void begin(Connection connection) throws SQLException {}

    /** Commits, and fails if this is no longer the transaction that began. */
    public void commit(Connection connection) throws SQLException {
        connection.commit();
    }

    /** Undoes whatever is left of a transaction, and leaves the connection ready for the next. */
    public void rollBack(Connection connection) throws SQLException {
        connection.rollback();
    }

    /**
     * Whether this connection's transaction holds a lock that the thread waits for, as far as the database can tell.
     * Where it cannot, its own lock timeout ends the wait.
     *
     * @param running the thread began its statement within this time
     */
    public boolean blocks(Connection connection, Thread thread, Duration running) throws SQLException {
        return false;
    }

    /** A count that grows with each row that this connection writes to any table, also through triggers; empty if there is none. */
    public OptionalLong rowsWritten(Connection connection) throws SQLException {
        return OptionalLong.empty();
    }

    /** Whether the thread is in a call to a driver, whose classes are in this package. */
    protected static boolean isInDriver(Thread thread, String driverPackage) {
        return Arrays.stream(thread.getStackTrace())
                .anyMatch(call -> call.getClassName().startsWith(driverPackage));
    }

    /** Whether a procedure can commit its caller's transaction, and releasing a savepoint then fails. */
    public boolean canTellEndBySavepoint() {
        return false;
    }
}
