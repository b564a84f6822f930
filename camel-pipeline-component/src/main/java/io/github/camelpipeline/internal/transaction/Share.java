package io.github.camelpipeline.internal.transaction;

import io.github.camelpipeline.internal.database.Transactions;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One step's work in another scope of ours, under a savepoint. It has that scope's turn until it closes. */
final class Share extends ConnectedScope {
    private final ConnectedScope owner;
    private final Transactions.Mark mark;

    Share(@Nullable BatchScope around, ConnectedScope owner, Transactions.Mark mark) {
        super(around, owner.database, owner.borrowed);
        this.owner = owner;
        this.mark = mark;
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
        if (!owner.savepoints.record(owner, mark, tries)) {
            releaseQuietly(mark);
        }
        handOver(owner, tries.isEmpty() ? null : tries.get(0));
        owner.noteWork();
    }

    @Override
    void release(boolean kept) {
        try {
            if (!kept) {
                undoTo(mark).ifPresent(owner::markRollbackOnly);
            }
        } finally {
            owner.turn.giveBack();
        }
    }
}
