package io.github.camelpipeline.internal.database.connection;

import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.ShapeLock;
import io.github.camelpipeline.internal.database.Staging;
import io.github.camelpipeline.internal.database.Transactions;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A borrowed connection, which goes back as it came and with no transaction of ours open. If it belongs to a Spring or
 * JTA transaction, that one is left to its owner.
 */
public final class BorrowedConnection implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BorrowedConnection.class);

    /** Savepoints need names of their own: some drivers give all unnamed ones the same. */
    private static final AtomicLong MARKS = new AtomicLong();

    /** Who ends the transaction. */
    public enum Owner {
        US,
        SPRING,
        JTA
    }

    private final Connection connection;
    private final Transactions transactions;
    private final boolean wasAutoCommit;
    private final boolean autoCommit;
    private final Owner owner;
    private boolean committed;
    private int silenceBefore = -1;
    private int isolationBefore = -1;
    private Staging.Session settings = () -> {};

    private BorrowedConnection(
            Connection connection, Transactions transactions, boolean wasAutoCommit, boolean autoCommit, Owner owner) {
        this.connection = connection;
        this.transactions = transactions;
        this.wasAutoCommit = wasAutoCommit;
        this.autoCommit = autoCommit;
        this.owner = owner;
    }

    static BorrowedConnection of(Connection connection, Transactions transactions, boolean autoCommit)
            throws SQLException {
        boolean was = connection.getAutoCommit();
        if (!was && isEnlisted(connection)) {
            return new BorrowedConnection(connection, transactions, false, false, Owner.JTA);
        }
        if (!autoCommit) {
            connection.setAutoCommit(false);
        }
        return new BorrowedConnection(connection, transactions, was, autoCommit, Owner.US);
    }

    static BorrowedConnection inSpring(Connection connection, Transactions transactions) {
        return new BorrowedConnection(connection, transactions, false, false, Owner.SPRING);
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

    BorrowedConnection settle(Dialect dialect) throws SQLException {
        settings = dialect.settle(connection);
        return this;
    }

    public Connection connection() {
        return connection;
    }

    public Owner owner() {
        return owner;
    }

    /** Sets the isolation level, before the transaction's first statement. */
    public void isolate(int level) throws SQLException {
        isolationBefore = connection.getTransactionIsolation();
        connection.setTransactionIsolation(level);
    }

    public Transactions.Mark mark() throws SQLException {
        return transactions.mark(connection, nextLabel(), owner == Owner.JTA);
    }

    public ShapeLock.Marked markAfter(ShapeLock lock) throws SQLException {
        return lock.takeAndMark(connection, nextLabel());
    }

    private static String nextLabel() {
        return "pipeline_" + MARKS.incrementAndGet();
    }

    /** Prepares a transaction of our own for {@link #commit}. */
    public void watch() throws SQLException {
        transactions.begin(connection);
    }

    /** Commits, unless the database has rolled back since {@link #watch}. Only {@link #close} may follow. */
    public void commit() throws SQLException {
        transactions.commit(connection);
        committed = true;
    }

    public void rollBack() throws SQLException {
        transactions.rollBack(connection);
    }

    /** Runs work after the commit of a transaction that we do not own, or now if we cannot learn of that. */
    public void afterOwnersCommit(Runnable work) {
        if (owner == Owner.SPRING) {
            SpringTransactions.afterCommit(work);
        } else {
            work.run();
        }
    }

    /** Never fails: what was committed stays so, and the database rolls back the rest of a broken connection. */
    @Override
    public void close() {
        try {
            settings.close();
        } catch (SQLException e) {
            LOG.debug("A connection's settings could not be put back", e);
        }
        if (owner == Owner.SPRING) {
            return;
        }
        try (connection) {
            // Some drivers would make a round trip to roll nothing back.
            if (owner == Owner.US && !autoCommit && !committed) {
                rollBack();
            }
            if (isolationBefore >= 0) {
                connection.setTransactionIsolation(isolationBefore);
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
