package io.github.camelpipeline.internal.database;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A borrowed connection, which goes back as it came and with no transaction of ours open. If it belongs to a Spring or
 * JTA transaction, that one is left to its owner.
 */
public final class Lease implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Lease.class);

    /** Savepoints need names of their own: some drivers give all unnamed ones the same. */
    private static final AtomicLong MARKS = new AtomicLong();

    /** Who ends the transaction. */
    public enum Owner {
        US,
        SPRING,
        JTA
    }

    /** A savepoint. */
    public interface Mark {
        void rollBack() throws SQLException;

        void release() throws SQLException;
    }

    private final Connection connection;
    private final boolean wasAutoCommit;
    private final boolean autoCommit;
    private final Owner owner;
    private int silenceBefore = -1;

    private Lease(Connection connection, boolean wasAutoCommit, boolean autoCommit, Owner owner) {
        this.connection = connection;
        this.wasAutoCommit = wasAutoCommit;
        this.autoCommit = autoCommit;
        this.owner = owner;
    }

    static Lease of(Connection connection, boolean autoCommit) throws SQLException {
        boolean was = connection.getAutoCommit();
        if (!was && isEnlisted(connection)) {
            return new Lease(connection, false, false, Owner.JTA);
        }
        if (!autoCommit) {
            connection.setAutoCommit(false);
        }
        return new Lease(connection, was, autoCommit, Owner.US);
    }

    static Lease inSpring(Connection connection) {
        return new Lease(connection, false, false, Owner.SPRING);
    }

    /** Turns auto-commit on, which JDBC forbids within a distributed transaction and nowhere else. */
    private static boolean isEnlisted(Connection connection) throws SQLException {
        try {
            connection.setAutoCommit(true);
            return false;
        } catch (SQLException e) {
            if (connection.isClosed() || !connection.isValid(5)) {
                throw e;
            }
            return true;
        }
    }

    /** A query timeout only asks the server to stop, which a dead line never tells it. */
    void limitSilence(int millis) throws SQLException {
        if (connection.getNetworkTimeout() == 0) {
            connection.setNetworkTimeout(Runnable::run, millis);
            silenceBefore = 0;
        }
    }

    public Connection connection() {
        return connection;
    }

    public Owner owner() {
        return owner;
    }

    public Mark mark() throws SQLException {
        // Within a distributed transaction JDBC forbids savepoints, but SQL does not.
        String label = "pipeline_" + MARKS.incrementAndGet();
        Savepoint savepoint = owner == Owner.JTA ? null : connection.setSavepoint(label);
        String name = "SAVEPOINT " + label;
        if (savepoint == null) {
            execute(name);
        }
        return new Mark() {
            @Override
            public void rollBack() throws SQLException {
                if (savepoint == null) {
                    execute("ROLLBACK TO " + name);
                } else {
                    connection.rollback(savepoint);
                }
            }

            @Override
            public void release() throws SQLException {
                if (savepoint == null) {
                    execute("RELEASE " + name);
                } else {
                    connection.releaseSavepoint(savepoint);
                }
            }
        };
    }

    /** Runs work after the commit of a transaction that we do not own, or now if we cannot learn of that. */
    public void afterOwnersCommit(Runnable work) {
        if (owner == Owner.SPRING) {
            SpringTransactions.afterCommit(work);
        } else {
            work.run();
        }
    }

    private void execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Never fails: what was committed stays so, and the database rolls back the rest of a broken connection. */
    @Override
    public void close() {
        if (owner == Owner.SPRING) {
            return;
        }
        try (connection) {
            if (owner == Owner.US && !autoCommit) {
                connection.rollback();
            }
            if (wasAutoCommit != autoCommit) {
                connection.setAutoCommit(wasAutoCommit);
            }
            if (silenceBefore >= 0) {
                connection.setNetworkTimeout(Runnable::run, silenceBefore);
            }
        } catch (SQLException e) {
            LOG.debug("A connection could not be given back cleanly", e);
        }
    }
}
