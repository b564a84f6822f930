package io.github.camelpipeline.internal.transaction;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.database.ShapeLock;
import io.github.camelpipeline.internal.database.connection.BorrowedConnection;
import io.github.camelpipeline.internal.database.connection.Database;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Work that commits or rolls back as one: a batch, a step's share of it, or one try at a part of a route.
 *
 * <p>Scopes nest. A step joins the nearest one that has a transaction on its database. This class keeps what all kinds
 * share: how far the scope has come, why it must not commit, and the work that waits for its end.
 */
public abstract sealed class BatchScope implements AutoCloseable
        permits ScopeWithoutDatabase, FirstDatabaseScope, ConnectedScope, UndoableScope {
    /** Work that the commit depends on. */
    @FunctionalInterface
    public interface Task {
        void run() throws SQLException;
    }

    final @Nullable BatchScope around;
    private final List<Task> beforeCommit = new ArrayList<>();
    private final List<Runnable> afterCommit = new ArrayList<>();
    private final List<Runnable> afterRollback = new ArrayList<>();
    private final List<Runnable> unlessLost = new ArrayList<>();
    private final Set<String> sqlSteps = new CopyOnWriteArraySet<>();
    private final CompletableFuture<Boolean> committed = new CompletableFuture<>();
    private final AtomicReference<@Nullable Exception> rollbackCause = new AtomicReference<>();
    private volatile boolean finished;
    private volatile boolean lost;
    private @Nullable BatchScope heir;
    private boolean confirmed;
    private boolean closed;
    private volatile @Nullable PlaceInLine place;

    BatchScope(@Nullable BatchScope around) {
        this.around = around;
    }

    /** A scope that no step can join, for a batch whose checkpoint is in no database. */
    public static BatchScope withoutDatabase() {
        return new ScopeWithoutDatabase();
    }

    /** A scope whose transaction is on the first database that a step uses. */
    public static BatchScope onFirstDatabase(@Nullable BatchScope around) {
        return new FirstDatabaseScope(around);
    }

    /**
     * A share of the nearest open scope on this database, or of this thread's transaction, or else a new transaction.
     *
     * @throws CancellationException if a scope around it has rolled back
     */
    public static BatchScope enter(@Nullable BatchScope around, Database database) throws SQLException {
        return enter(around, database, null);
    }

    /** The same for a step that needs a lock. A share takes it with its savepoint, and has the {@link #lockedShape}. */
    public static BatchScope enter(@Nullable BatchScope around, Database database, @Nullable ShapeLock lock)
            throws SQLException {
        requireWanted(around);
        for (BatchScope scope = around; scope != null; scope = scope.around) {
            ConnectedScope holder = scope.holderFor(database);
            if (holder != null) {
                Share share = holder.share(around, lock);
                if (share != null) {
                    return share;
                }
                // The scope is ending. Whether this work may still be done depends on how.
                scope.committed.join();
                requireWanted(around);
            }
        }
        return ConnectedScope.begin(around, database);
    }

    /** Throws if the scope, or one around it, has been cancelled or has rolled back. */
    public static void requireWanted(@Nullable BatchScope innermost) {
        for (BatchScope scope = innermost; scope != null; scope = scope.around) {
            if (scope.rollbackCause.get() instanceof CancellationException cancelled) {
                throw cancelled;
            }
            if (scope.hasRolledBack()) {
                throw new CancellationException(
                        "These rows come too late: their batch has gone on without them, or has rolled back");
            }
        }
    }

    /** Runs work once the scope has committed, or now if there is none. */
    public static void onceCommitted(@Nullable BatchScope scope, Runnable work) {
        if (scope == null) {
            work.run();
        } else {
            scope.afterCommit(work);
        }
    }

    /** The scope that holds this one's transaction, if that is on the database. */
    @Nullable
    ConnectedScope holderFor(Database database) throws SQLException {
        return null;
    }

    /** The scope that holds this one's transaction so far. */
    @Nullable
    ConnectedScope holder() {
        return null;
    }

    /** The scope that this is a part of, and that has the last word on its work. */
    @Nullable
    BatchScope owner() {
        return null;
    }

    /** Makes the work last, as far as this scope can. */
    abstract void keepWork() throws SQLException;

    /** Undoes the work unless it was kept, and gives back what the scope holds. */
    void release(boolean kept) {}

    public Optional<Database> database() {
        return Optional.ofNullable(holder()).map(holder -> holder.database);
    }

    /** Whether this scope, or one around it, has a transaction on the database. */
    public boolean isOn(Database other) {
        return database().filter(other::equals).isPresent() || (around != null && around.isOn(other));
    }

    /** The place of this scope's batch among those of its reader. */
    public PlaceInLine placeInLine() {
        PlaceInLine own = place;
        return own != null ? own : around != null ? around.placeInLine() : () -> {};
    }

    public void takePlace(PlaceInLine inLine) {
        place = inLine;
    }

    /** Whether this scope is a whole transaction, and not a share of one. */
    public boolean isOwnTransaction() {
        return false;
    }

    /** Whether the transaction belongs to a JTA transaction manager. */
    public boolean isDistributed() {
        ConnectedScope holder = holder();
        return holder != null && holder.borrowed.owner() == BorrowedConnection.Owner.JTA;
    }

    private ConnectedScope connected() {
        return requireNonNull(holder(), "This scope has no database");
    }

    public Connection connection() {
        connected().use.noteUse();
        return connectionForReading();
    }

    /** The connection, for queries that change nothing. A share that follows them may need no savepoint of its own. */
    public Connection connectionForReading() {
        return connected().borrowed.connection();
    }

    /** The shape of the table whose lock was taken when this scope began, if one was. */
    public Optional<String> lockedShape() {
        return Optional.empty();
    }

    /** A share of this scope, which can be undone without the rest. */
    public BatchScope enter() throws SQLException {
        return requireNonNull(connected().share(this, null), "This scope has finished");
    }

    /** Whether a step has left work in the transaction. */
    public boolean hasWork() {
        ConnectedScope holder = holder();
        return holder != null && holder.hasWork();
    }

    /** Whether the transaction is ours and no step has left work in it, so that a {@link #rehearsal} is just like it. */
    public boolean isUntouched() {
        BatchScope owner = owner();
        return !hasWork() && (owner == null ? isOwnTransaction() : owner.isUntouched());
    }

    /** Leaves the work so far out of {@link #hasWork}, since no step depends on it. */
    public void ignoreBookkeeping() {}

    /** A new transaction on the connection of one that was lost. The caller neither commits nor closes it. */
    public BatchScope rehearsal() throws SQLException {
        ConnectedScope holder = connected();
        holder.borrowed.rollBack();
        return new OwnTransaction(null, holder.database, holder.borrowed);
    }

    /** Runs work just before the transaction commits, unless this scope is undone. If it fails, so does the commit. */
    public void beforeCommit(Task task) {
        synchronized (this) {
            beforeCommit.add(task);
        }
    }

    /** Runs work once the transaction has committed, unless this scope is undone. */
    public void afterCommit(Runnable work) {
        BatchScope next;
        synchronized (this) {
            next = heir;
            if (next == null && !confirmed) {
                afterCommit.add(work);
                return;
            }
        }
        onceCommitted(next, work);
    }

    /** Runs work if the transaction ends without a commit. */
    public void afterRollback(Runnable work) {
        BatchScope root = root();
        synchronized (root) {
            root.afterRollback.add(work);
        }
    }

    /** Runs work when the transaction has ended, unless that was by a {@link TransactionLost}. */
    public void unlessLost(Runnable work) {
        BatchScope root = root();
        synchronized (root) {
            root.unlessLost.add(work);
        }
    }

    /** Notes a step that runs a user's SQL in the transaction, to name it if the transaction turns out to have ended. */
    public void noteSqlStep(String label) {
        for (BatchScope scope = this; scope != null; scope = scope.around) {
            scope.sqlSteps.add(label);
        }
    }

    public List<String> sqlSteps() {
        return List.copyOf(sqlSteps);
    }

    private BatchScope root() {
        BatchScope owner = owner();
        return owner == null ? this : owner.root();
    }

    /** Leaves the waiting work to the scope that now holds this one's. It is dropped if one of the tries is undone. */
    synchronized void handOver(BatchScope next, @Nullable UndoableScope within) {
        BooleanSupplier stands = () -> within == null || !within.isUndone();
        for (Task task : beforeCommit) {
            next.beforeCommit(() -> {
                if (stands.getAsBoolean()) {
                    task.run();
                }
            });
        }
        for (Runnable work : afterCommit) {
            next.afterCommit(() -> {
                if (stands.getAsBoolean()) {
                    work.run();
                }
            });
        }
        afterCommit.clear();
        heir = next;
    }

    void runBeforeCommit() throws SQLException {
        for (Task task : take(beforeCommit)) {
            task.run();
        }
    }

    /** Runs what waits for the commit, once. A reader calls this when it learns that a broken commit went through. */
    public void confirm() {
        synchronized (this) {
            confirmed = true;
        }
        Upkeep.runAll(take(afterCommit));
    }

    private synchronized <T> List<T> take(List<T> waiting) {
        List<T> taken = List.copyOf(waiting);
        waiting.clear();
        return taken;
    }

    /** Makes sure that this scope never commits, whatever an error handler does with the failure. The first cause stays. */
    public void markRollbackOnly(Exception cause) {
        rollbackCause.compareAndSet(null, cause);
    }

    /** Notes that a bad row has made the database roll the whole transaction back. */
    public TransactionLost markRolledBackByDatabase() {
        TransactionLost failure = new TransactionLost();
        for (BatchScope scope = this; scope != null; scope = scope.owner()) {
            scope.rollbackCause.set(failure);
            scope.lost = true;
        }
        return failure;
    }

    /** Why this scope cannot commit, if so. */
    public Optional<Exception> rollbackCause() {
        return Optional.ofNullable(rollbackCause.get());
    }

    void requireSound() throws SQLException {
        Exception cause = rollbackCause.get();
        if (cause != null) {
            throw new SQLException("The batch's transaction has failed: " + cause.getMessage(), cause);
        }
    }

    boolean isLost() {
        return lost;
    }

    boolean hasRolledBack() {
        return !committed.getNow(true);
    }

    /** Waits for the step that is at work in the transaction, and lets no other in. */
    public void finish() {
        finished = true;
    }

    public boolean isFinished() {
        return finished;
    }

    /** Commits the transaction, or leaves this share's work in it. */
    public void commit() throws SQLException {
        finish();
        requireSound();
        keepWork();
        committed.complete(true);
    }

    /** Undoes the work unless it was committed. */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        finish();
        boolean kept = committed.getNow(false);
        try {
            release(kept);
        } finally {
            committed.complete(false);
        }
        if (!kept) {
            Upkeep.runAll(take(afterRollback));
        }
        if (!lost) {
            Upkeep.runAll(take(unlessLost));
        }
        if (kept) {
            confirmWhenDurable();
        }
    }

    void confirmWhenDurable() {
        confirm();
    }
}
