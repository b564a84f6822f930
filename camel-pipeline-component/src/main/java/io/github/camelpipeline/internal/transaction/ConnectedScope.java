package io.github.camelpipeline.internal.transaction;

import io.github.camelpipeline.internal.database.ShapeLock;
import io.github.camelpipeline.internal.database.Transactions;
import io.github.camelpipeline.internal.database.connection.BorrowedConnection;
import io.github.camelpipeline.internal.database.connection.Database;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A scope with a connection. Steps take turns at it, since they may run on several threads and it serves one. */
abstract sealed class ConnectedScope extends BatchScope permits OwnTransaction, Share, ForeignShare {
    private static final Logger LOG = LoggerFactory.getLogger(ConnectedScope.class);

    final Database database;
    final BorrowedConnection borrowed;
    final ConnectionUse use;
    final Turn turn = new Turn();
    final Savepoints savepoints = new Savepoints();
    private volatile boolean hasWork;

    ConnectedScope(@Nullable BatchScope around, Database database, BorrowedConnection borrowed) {
        this(around, database, borrowed, new ConnectionUse());
    }

    ConnectedScope(@Nullable BatchScope around, Database database, BorrowedConnection borrowed, ConnectionUse use) {
        super(around);
        this.use = use;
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
    Share share(@Nullable BatchScope inside, @Nullable ShapeLock lock) throws SQLException {
        turn.take();
        Share entered = null;
        try {
            if (!isFinished()) {
                requireSound();
                savepoints.releaseUnused(use);
                entered = lock == null ? newShare(inside) : Share.afterLock(inside, this, lock);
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

    Share newShare(@Nullable BatchScope inside) throws SQLException {
        return new Share(inside, this, borrowed.mark(), null);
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

    static void releaseQuietly(Transactions.Mark mark) {
        try {
            mark.release();
        } catch (SQLException e) {
            // Some databases cannot release one at all, and others drop it with the rollback.
            LOG.trace("A savepoint was not released", e);
        }
    }
}
