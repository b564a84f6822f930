package io.github.camelpipeline.internal.transaction;

import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** One try at a part of a route. Its steps join the scopes around it, and what they wrote there can be undone. */
public final class UndoableScope extends BatchScope {
    private final BatchScope outer;
    private final Set<ConnectedScope> writtenIn = ConcurrentHashMap.newKeySet();
    private final Queue<Runnable> afterUndo = new ConcurrentLinkedQueue<>();
    private volatile boolean undone;
    private volatile boolean over;

    public UndoableScope(BatchScope around) {
        super(around);
        this.outer = around;
    }

    /** A scope in which nothing can be written, for work that comes after its part of the route has ended. */
    public static UndoableScope refusing(BatchScope around) {
        UndoableScope scope = new UndoableScope(around);
        scope.undone = true;
        return scope;
    }

    void noteWriteIn(ConnectedScope holder) {
        writtenIn.add(holder);
    }

    /**
     * Takes back what the try wrote, and refuses whatever it still sends.
     *
     * @return false if a parallel branch has written in between, so that the transaction must roll back whole
     */
    public boolean undo() throws SQLException {
        undone = true;
        try {
            for (ConnectedScope holder : writtenIn) {
                holder.turn.take();
                try {
                    if (!holder.isFinished() && !holder.savepoints.undo(this)) {
                        return false;
                    }
                } finally {
                    holder.turn.giveBack();
                }
            }
            return true;
        } finally {
            over = true;
            Upkeep.runAll(List.copyOf(afterUndo));
        }
    }

    /** Ends the try. What it wrote stays in the scopes around it. */
    public void keep() {
        over = true;
    }

    public boolean hasWritten() {
        return !writtenIn.isEmpty();
    }

    boolean isOver() {
        return over;
    }

    /** Whether this try, or one around it, has been undone. */
    boolean isUndone() {
        for (BatchScope scope = this; scope != null; scope = scope.around) {
            if (scope instanceof UndoableScope one && one.undone) {
                return true;
            }
        }
        return false;
    }

    @Override
    boolean hasRolledBack() {
        return undone;
    }

    @Override
    BatchScope owner() {
        return outer;
    }

    @Override
    @Nullable
    ConnectedScope holder() {
        return outer.holder();
    }

    @Override
    void keepWork() {
        keep();
    }

    @Override
    public void beforeCommit(Task task) {
        outer.beforeCommit(() -> {
            if (!undone) {
                task.run();
            }
        });
    }

    @Override
    public void afterCommit(Runnable work) {
        outer.afterCommit(() -> {
            if (!undone) {
                work.run();
            }
        });
    }

    @Override
    public void afterRollback(Runnable work) {
        afterUndo.add(work);
        outer.afterRollback(() -> {
            if (!undone) {
                work.run();
            }
        });
    }

    @Override
    public void markRollbackOnly(Exception cause) {
        outer.markRollbackOnly(cause);
    }

    @Override
    public Optional<Exception> rollbackCause() {
        return outer.rollbackCause();
    }

    @Override
    public boolean isFinished() {
        return outer.isFinished();
    }
}
