package io.github.camelpipeline.internal.checkpoint;

import io.github.camelpipeline.internal.batch.Batch;
import io.github.camelpipeline.internal.transaction.BatchScope;
import java.sql.SQLException;

/** The one protocol by which a checkpoint moves together with a batch: claim it, do the work, compare and set, commit. */
public record CheckpointMove(CheckpointStore store, Checkpoint from, Checkpoint to) {
    /** Sends the batch's rows on their way, within its scope. */
    @FunctionalInterface
    public interface Delivery {
        void deliver() throws Exception;
    }

    /**
     * Delivers a batch and commits it. The caller closes the scope, which undoes whatever has not committed.
     *
     * @param bookkeeping what is stored with the checkpoint, such as row hashes
     * @return false if another reader has moved the checkpoint, so that nothing has committed
     */
    public boolean commit(BatchScope scope, Batch.Effect bookkeeping, Delivery delivery) throws Exception {
        return claim(scope, bookkeeping) && deliverAndMove(scope, delivery, true);
    }

    /** The same for a batch that begins before the checkpoint has reached {@code from}. Its delivery waits for that. */
    public boolean commitUnclaimed(BatchScope scope, Batch.Effect bookkeeping, Delivery delivery) throws Exception {
        bookkeeping.applyIn(scope);
        scope.ignoreBookkeeping();
        return deliverAndMove(scope, delivery, false);
    }

    private boolean deliverAndMove(BatchScope scope, Delivery delivery, boolean claimed) throws Exception {
        try {
            delivery.deliver();
            return claimed ? store.commit(scope, from, to) : store.commitUnclaimed(scope, from, to);
        } catch (Exception e) {
            // Those who wait for the rollback want to know its cause.
            scope.markRollbackOnly(e);
            throw e;
        }
    }

    /** The same with no rows to deliver, in a scope of its own. */
    public boolean commitAlone(Batch.Effect bookkeeping) throws SQLException {
        try (BatchScope scope = store.begin()) {
            return claim(scope, bookkeeping) && store.commit(scope, from, to);
        }
    }

    private boolean claim(BatchScope scope, Batch.Effect bookkeeping) throws SQLException {
        if (!store.claim(scope, from)) {
            return false;
        }
        bookkeeping.applyIn(scope);
        scope.ignoreBookkeeping();
        return true;
    }
}
