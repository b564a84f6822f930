package io.github.camelpipeline.internal.transaction;

import io.github.camelpipeline.internal.database.Transactions;
import io.github.camelpipeline.internal.database.connection.BorrowedConnection;
import io.github.camelpipeline.internal.database.connection.Database;
import java.sql.SQLException;
import java.sql.SQLTransientException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A scope with a connection. Steps take turns at it, since they may run on several threads and it serves one. */
abstract sealed class ConnectedScope extends BatchScope permits OwnTransaction, Share, ForeignShare {
    private static final Logger LOG = LoggerFactory.getLogger(ConnectedScope.class);

    final Database database;
    final BorrowedConnection borrowed;
    final Turn turn = new Turn();
    final Savepoints savepoints = new Savepoints();
    private volatile boolean hasWork;

    ConnectedScope(@Nullable BatchScope around, Database database, BorrowedConnection borrowed) {
        super(around);
        this.database = database;
        this.borrowed = borrowed;
    }

    /** A share of this thread's Spring or JTA transaction, or else a new transaction. */
    static ConnectedScope begin(@Nullable BatchScope around, Database database) throws SQLException {
        BorrowedConnection borrowed = database.joinOrBegin();
        try {
            if (borrowed.owner() != BorrowedConnection.Owner.US) {
                return new ForeignShare(around, database, borrowed, borrowed.mark());
            }
            borrowed.watch();
            return new OwnTransaction(around, database, borrowed);
        } catch (SQLException e) {
            try (borrowed) {
                throw e;
            }
        }
    }

    @Override
    @Nullable
    ConnectedScope holderFor(Database wanted) {
        return database.equals(wanted) ? this : null;
    }

    @Override
    ConnectedScope holder() {
        return this;
    }

    /** Waits for the turn and sets a savepoint. The share keeps the turn until it closes. Null if this has finished. */
    @Nullable
    Share share(@Nullable BatchScope inside) throws SQLException {
        turn.take();
        Share entered = null;
        try {
            if (!isFinished()) {
                requireSound();
                savepoints.releaseUnused();
                entered = new Share(inside, this, borrowed.mark());
            }
            return entered;
        } catch (SQLException e) {
            markRollbackOnly(e);
            throw e;
        } finally {
            if (entered == null) {
                turn.giveBack();
            }
        }
    }

    /** Notes that the scope stays open while the thread that entered it does other things. */
    void outliveThread() {}

    void noteWork() {
        hasWork = true;
    }

    @Override
    public boolean hasWork() {
        return hasWork;
    }

    @Override
    public void ignoreBookkeeping() {
        hasWork = false;
    }

    @Override
    public void finish() {
        turn.takeAtLast();
        super.finish();
        turn.giveBack();
    }

    /** Goes back to this scope's savepoint. Returns why the transaction around it must not commit, if it must not. */
    Optional<Exception> undoTo(Transactions.Mark mark) {
        try {
            mark.rollBack();
            releaseQuietly(mark);
            return rollbackCause();
        } catch (SQLException e) {
            // The database may have rolled back more than this share, as MySQL does after a deadlock.
            return isLost()
                    ? rollbackCause()
                    : Optional.of(new SQLTransientException("The database rolled the transaction back", "40000", e));
        }
    }

    static void releaseQuietly(Transactions.Mark mark) {
        try {
            mark.release();
        } catch (SQLException e) {
            // Some databases cannot release one at all, and others drop it with the rollback.
            LOG.trace("A savepoint was not released", e);
        }
    }
}
