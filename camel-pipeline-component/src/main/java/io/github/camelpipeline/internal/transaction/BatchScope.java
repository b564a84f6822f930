package io.github.camelpipeline.internal.transaction;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.database.Database;
import io.github.camelpipeline.internal.database.Lease;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransientException;
import java.sql.Savepoint;
import java.util.List;
import java.util.Optional;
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

    private record Share(BatchScope owner, Savepoint savepoint) {}

    private final @Nullable BatchScope around;
    private final @Nullable Database database;
    private final @Nullable Lease lease;
    private final @Nullable Share share;
    private final Semaphore turn = new Semaphore(1);
    private final List<Task> beforeCommit = new CopyOnWriteArrayList<>();
    private final List<Runnable> afterCommit = new CopyOnWriteArrayList<>();
    private volatile boolean finished;
    private volatile @Nullable Exception doom;
    private boolean committed;
    private boolean closed;

    private BatchScope(
            @Nullable BatchScope around, @Nullable Database database, @Nullable Lease lease, @Nullable Share share) {
        this.around = around;
        this.database = database;
        this.lease = lease;
        this.share = share;
    }

    /** A scope that no step can join, for a batch whose checkpoint is in no database. */
    public static BatchScope withoutDatabase() {
        return new BatchScope(null, null, null, null);
    }

    /** A share of the nearest open scope on this database, or else a new transaction. */
    public static BatchScope enter(@Nullable BatchScope around, Database database) throws SQLException {
        for (BatchScope scope = around; scope != null; scope = scope.around) {
            if (database.equals(scope.database)) {
                BatchScope share = scope.share(around);
                if (share != null) {
                    return share;
                }
                break;
            }
        }
        return new BatchScope(around, database, database.begin(), null);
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
                        inside, database, lease, new Share(this, connection().setSavepoint()));
            }
            return entered;
        } catch (SQLException e) {
            doom(e);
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
    public void doom(Exception cause) {
        if (doom == null) {
            doom = cause;
        }
    }

    /** Why this scope cannot commit, if so. */
    public Optional<Exception> doom() {
        return Optional.ofNullable(doom);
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
        if (share != null) {
            release(share.savepoint());
            share.owner().beforeCommit.addAll(beforeCommit);
            share.owner().afterCommit.addAll(afterCommit);
        } else {
            for (Task task : beforeCommit) {
                task.run();
            }
            if (lease != null) {
                lease.connection().commit();
            }
        }
        committed = true;
    }

    /** Undoes the work unless it was committed. */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        finish();
        if (share != null) {
            leave(share);
            return;
        }
        if (lease != null) {
            lease.close();
        }
        if (committed) {
            confirm();
        }
    }

    private void leave(Share ending) {
        try {
            if (doom != null) {
                ending.owner().doom(doom);
            }
            if (!committed) {
                connection().rollback(ending.savepoint());
                release(ending.savepoint());
            }
        } catch (SQLException e) {
            // The database may have rolled back more than this share, as MySQL does after a deadlock.
            ending.owner().doom(new SQLTransientException("The database rolled the transaction back", "40000", e));
        } finally {
            ending.owner().turn.release();
        }
    }

    private void release(Savepoint savepoint) {
        try {
            connection().releaseSavepoint(savepoint);
        } catch (SQLException e) {
            // Some databases cannot release one at all, and others drop it with the rollback.
            LOG.trace("A savepoint was not released", e);
        }
    }

    private void requireSound() throws SQLException {
        Exception cause = doom;
        if (cause != null) {
            throw new SQLException("The batch's transaction has failed: " + cause.getMessage(), cause);
        }
    }
}
