package io.github.camelpipeline.internal.transaction;

import io.github.camelpipeline.internal.database.ShapeLock;
import io.github.camelpipeline.internal.database.Transactions;
import java.sql.SQLException;
import java.sql.SQLTransientException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One step's work in another scope of ours, under a savepoint. It has that scope's turn until it closes. */
final class Share extends ConnectedScope {
    private final ConnectedScope owner;
    /** The share whose savepoint this one uses, since nothing was written between their starts. */
    private final @Nullable Share lender;

    private Transactions.Mark mark;
    private long usesAtMark;
    private @Nullable String lockedShape;

    Share(@Nullable BatchScope around, ConnectedScope owner, Transactions.Mark mark, @Nullable Share lender) {
        super(around, owner.database, owner.borrowed, owner.use);
        this.owner = owner;
        this.lender = lender;
        this.mark = mark;
        this.usesAtMark = use.uses();
    }

    static Share afterLock(@Nullable BatchScope around, ConnectedScope owner, ShapeLock lock) throws SQLException {
        ShapeLock.Marked marked = owner.borrowed.markAfter(lock);
        Share share = new Share(around, owner, marked.mark(), null);
        share.lockedShape = marked.shape();
        return share;
    }

    @Override
    public Optional<String> lockedShape() {
        // The lock does not keep this transaction itself from changing the table.
        return usesAtMark == use.uses() ? Optional.ofNullable(lockedShape) : Optional.empty();
    }

    /** A try would keep the savepoint and release it when it is undone, so a share inside one sets its own. */
    @Override
    Share newShare(@Nullable BatchScope inside) throws SQLException {
        return equals(inside) && usesAtMark == use.uses()
                ? new Share(inside, this, mark, this)
                : super.newShare(inside);
    }

    @Override
    BatchScope owner() {
        return owner;
    }

    @Override
    void outliveThread() {
        owner.turn.forgetThread();
    }

    @Override
    void keepWork() {
        List<UndoableScope> tries = new ArrayList<>();
        for (BatchScope scope = around; scope != null; scope = scope.around) {
            if (scope instanceof UndoableScope undoable) {
                tries.add(undoable);
            } else if (owner.equals(scope.holder())) {
                break;
            }
        }
        if (!owner.savepoints.record(owner, mark, tries) && lender == null) {
            use.abandon(mark);
        }
        handOver(owner, tries.isEmpty() ? null : tries.get(0));
        owner.noteWork();
    }

    @Override
    void release(boolean kept) {
        try {
            if (!kept) {
                undo();
            }
        } finally {
            owner.turn.giveBack();
        }
    }

    private void undo() {
        try {
            mark.rollBack();
        } catch (SQLException e) {
            // A lender keeps the savepoint that is gone, and so learns of the loss in its turn.
            causeOfLost(e).ifPresent(owner::markRollbackOnly);
            return;
        }
        releaseQuietly(mark);
        rollbackCause().ifPresent(owner::markRollbackOnly);
        if (lender != null) {
            replaceMarkOf(lender);
        }
    }

    /** Why the transaction must not commit, now that the database has rolled back more, as MySQL does after a deadlock. */
    private Optional<Exception> causeOfLost(SQLException failure) {
        return isLost()
                ? rollbackCause()
                : Optional.of(new SQLTransientException("The database rolled the transaction back", "40000", failure));
    }

    /** Going back to a savepoint uses it up on some databases, so those who lent it get a new one at the same place. */
    private void replaceMarkOf(Share first) {
        try {
            Transactions.Mark fresh = borrowed.mark();
            for (Share share = first; share != null; share = share.lender) {
                share.mark = fresh;
                share.usesAtMark = use.uses();
            }
        } catch (SQLException e) {
            owner.markRollbackOnly(e);
        }
    }
}
