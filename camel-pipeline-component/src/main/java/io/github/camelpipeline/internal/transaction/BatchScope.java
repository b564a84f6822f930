package io.github.camelpipeline.internal.transaction;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.database.Transactions;
import io.github.camelpipeline.internal.database.connection.BorrowedConnection;
import io.github.camelpipeline.internal.database.connection.Database;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransientException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A transaction that the steps of a route can join, or one step's share of it under a savepoint.
 *
 * <p>Steps take turns, since they may run on several threads and a connection serves one. A step that comes after the
 * end, because its rows left the route through a queue, gets a transaction of its own.
 */
public final class BatchScope implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BatchScope.class);

    /** Work that the commit depends on. */
    @FunctionalInterface
    public interface Task {
        void run() throws SQLException;
    }

    /** A savepoint, in another scope of ours or in a transaction that Spring or JTA owns. */
    private record Share(@Nullable BatchScope owner, Transactions.Mark mark) {}

    private final @Nullable BatchScope around;
    private final @Nullable Database database;
    private final @Nullable BorrowedConnection lease;
    private final @Nullable Share share;
    private final Semaphore turn = new Semaphore(1);
    private final List<Task> beforeCommit = new CopyOnWriteArrayList<>();
    private final List<Runnable> afterCommit = new CopyOnWriteArrayList<>();
    private final List<Runnable> unlessLost = new CopyOnWriteArrayList<>();
    private final List<Runnable> afterRollback = new CopyOnWriteArrayList<>();
    private volatile boolean hasWork;
    private volatile boolean lost;
    private volatile boolean finished;
    private volatile @Nullable Exception rollbackCause;
    private boolean adopts;
    private volatile @Nullable BatchScope adopted;
    private boolean committed;
    private boolean closed;

    private BatchScope(
            @Nullable BatchScope around,
            @Nullable Database database,
            @Nullable BorrowedConnection lease,
            @Nullable Share share) {
        this.around = around;
        this.database = database;
        this.lease = lease;
        this.share = share;
    }

    /** A scope that no step can join, for a batch whose checkpoint is in no database. */
    public static BatchScope withoutDatabase() {
        return new BatchScope(null, null, null, null);
    }

    /** A scope whose transaction is on the first database that a step uses. */
    public static BatchScope onFirstDatabase(@Nullable BatchScope around) {
        BatchScope scope = new BatchScope(around, null, null, null);
        scope.adopts = true;
        return scope;
    }

    /** A share of the nearest open scope on this database, or of this thread's transaction, or else a new transaction. */
    public static BatchScope enter(@Nullable BatchScope around, Database database) throws SQLException {
        for (BatchScope scope = around; scope != null; scope = scope.around) {
            BatchScope holder = scope.adopts ? scope.adopt(database) : scope;
            if (database.equals(holder.database)) {
                BatchScope share = holder.share(around);
                if (share != null) {
                    return share;
                }
                break;
            }
        }
        BorrowedConnection lease = database.joinOrBegin();
        try {
            if (lease.owner() == BorrowedConnection.Owner.US) {
                lease.watch();
            }
            return new BatchScope(
                    around,
                    database,
                    lease,
                    lease.owner() == BorrowedConnection.Owner.US ? null : new Share(null, lease.mark()));
        } catch (SQLException e) {
            try (lease) {
                throw e;
            }
        }
    }

    private synchronized BatchScope adopt(Database first) throws SQLException {
        if (adopted == null && !finished) {
            adopted = enter(around, first);
        }
        return Objects.requireNonNullElse(adopted, this);
    }

    public Optional<Database> database() {
        BatchScope inner = adopted;
        return Optional.ofNullable(inner != null ? inner.database : database);
    }

    /** Whether this scope is a whole transaction, and not a share of one. */
    public boolean isOwnTransaction() {
        return share == null;
    }

    /** Whether the transaction belongs to a JTA transaction manager. */
    public boolean isDistributed() {
        return lease != null && lease.owner() == BorrowedConnection.Owner.JTA;
    }

    /** A share of this scope, which can be undone without the rest. */
    public BatchScope enter() throws SQLException {
        return requireNonNull(share(this), "This scope has finished");
    }

    private @Nullable BatchScope share(@Nullable BatchScope inside) throws SQLException {
        turn.acquireUninterruptibly();
        BatchScope entered = null;
        try {
            if (!finished) {
                requireSound();
                entered = new BatchScope(
                        inside,
                        database,
                        lease,
                        new Share(this, requireNonNull(lease).mark()));
            }
            return entered;
        } catch (SQLException e) {
            markRollbackOnly(e);
            throw e;
        } finally {
            if (entered == null) {
                turn.release();
            }
        }
    }

    public Connection connection() {
        return requireNonNull(lease, "This scope has no database").connection();
    }

    /** Runs work just before the transaction commits, unless this share is undone. If it fails, so does the commit. */
    public void beforeCommit(Task task) {
        beforeCommit.add(task);
    }

    /** Runs work once the transaction has committed, unless this share is undone. */
    public void afterCommit(Runnable work) {
        afterCommit.add(work);
    }

    /** Runs work when the transaction has ended, unless that was by a {@link TransactionLost}. */
    public void unlessLost(Runnable work) {
        root().unlessLost.add(work);
    }

    /** Runs work if the transaction ends without a commit. */
    public void afterRollback(Runnable work) {
        root().afterRollback.add(work);
    }

    /** Whether this scope, or one around it, has a transaction on the database. */
    public boolean isOn(Database other) {
        return database().filter(other::equals).isPresent() || (around != null && around.isOn(other));
    }

    /** Throws if the scope, or one around it, has been cancelled. */
    public static void requireWanted(@Nullable BatchScope innermost) {
        for (BatchScope scope = innermost; scope != null; scope = scope.around) {
            if (scope.rollbackCause instanceof CancellationException cancelled) {
                throw cancelled;
            }
        }
    }

    /** Notes that a bad row has made the database roll the whole transaction back. */
    public TransactionLost markRolledBackByDatabase() {
        TransactionLost failure = new TransactionLost();
        for (BatchScope scope = this; scope != null; scope = scope.owner()) {
            scope.rollbackCause = failure;
            scope.lost = true;
        }
        return failure;
    }

    /** Whether the transaction is ours and no step has left work in it, so that a {@link #rehearsal} is just like it. */
    public boolean isUntouched() {
        BatchScope owner = owner();
        return !hasWork && (owner == null ? share == null : owner.isUntouched());
    }

    /** Leaves the work so far out of {@link #isUntouched}, since no step depends on it. */
    public void ignoreBookkeeping() {
        hasWork = false;
    }

    /** A new transaction on the connection of one that was lost. The caller neither commits nor closes it. */
    public BatchScope rehearsal() throws SQLException {
        requireNonNull(lease).rollBack();
        return new BatchScope(null, database, lease, null);
    }

    private @Nullable BatchScope owner() {
        return share == null ? null : share.owner();
    }

    private BatchScope root() {
        BatchScope owner = owner();
        return owner == null ? this : owner.root();
    }

    /** Runs work once the scope has committed, or now if there is none. */
    public static void onceCommitted(@Nullable BatchScope scope, Runnable work) {
        if (scope == null || scope.finished) {
            work.run();
        } else {
            scope.afterCommit(work);
        }
    }

    public boolean isFinished() {
        return finished;
    }

    /** Runs what waits for the commit, once. A reader calls this when it learns that a broken commit went through. */
    public void confirm() {
        List<Runnable> waiting = List.copyOf(afterCommit);
        afterCommit.clear();
        for (Runnable work : waiting) {
            try {
                work.run();
            } catch (RuntimeException e) {
                LOG.warn("The rows are committed, but the upkeep after them failed: {}", e.getMessage());
            }
        }
    }

    /** Makes sure that this scope never commits, whatever an error handler does with the failure. */
    public void markRollbackOnly(Exception cause) {
        if (rollbackCause == null) {
            rollbackCause = cause;
        }
    }

    /** Why this scope cannot commit, if so. */
    public Optional<Exception> rollbackCause() {
        return Optional.ofNullable(rollbackCause);
    }

    /** Waits for the step that has the turn, and lets no other in. */
    public void finish() {
        turn.acquireUninterruptibly();
        finished = true;
        turn.release();
    }

    /** Commits the transaction, or leaves this share's work in it. */
    public void commit() throws SQLException {
        finish();
        requireSound();
        BatchScope inner = adopted;
        BatchScope owner = owner();
        if (inner != null) {
            handOver(inner);
            inner.commit();
        } else if (share != null && owner != null) {
            release(share.mark());
            handOver(owner);
            owner.hasWork = true;
        } else {
            for (Task task : beforeCommit) {
                task.run();
            }
            if (share != null) {
                release(share.mark());
            } else if (lease != null) {
                lease.commit();
            }
        }
        committed = true;
    }

    private void handOver(BatchScope heir) {
        heir.beforeCommit.addAll(beforeCommit);
        heir.afterCommit.addAll(afterCommit);
        afterCommit.clear();
    }

    /** Undoes the work unless it was committed. */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        finish();
        BatchScope owner = owner();
        if (share != null && !committed) {
            undo(share.mark(), owner);
        }
        if (owner != null) {
            owner.turn.release();
            return;
        }
        synchronized (this) {
            if (adopted != null) {
                adopted.close();
            }
        }
        if (lease != null) {
            lease.close();
        }
        if (!committed) {
            afterRollback.forEach(Runnable::run);
        }
        if (!lost) {
            unlessLost.forEach(Runnable::run);
        }
        if (committed && lease != null) {
            lease.afterOwnersCommit(this::confirm);
        } else if (committed) {
            confirm();
        }
    }

    private void undo(Transactions.Mark mark, @Nullable BatchScope owner) {
        Exception cause = rollbackCause;
        try {
            mark.rollBack();
            release(mark);
        } catch (SQLException e) {
            // The database may have rolled back more than this share, as MySQL does after a deadlock.
            cause = lost ? cause : new SQLTransientException("The database rolled the transaction back", "40000", e);
        }
        if (cause != null && owner != null) {
            owner.markRollbackOnly(cause);
        }
    }

    private static void release(Transactions.Mark mark) {
        try {
            mark.release();
        } catch (SQLException e) {
            // Some databases cannot release one at all, and others drop it with the rollback.
            LOG.trace("A savepoint was not released", e);
        }
    }

    private void requireSound() throws SQLException {
        Exception cause = rollbackCause;
        if (cause != null) {
            throw new SQLException("The batch's transaction has failed: " + cause.getMessage(), cause);
        }
    }
}
