package io.github.camelpipeline.internal.transaction;

import io.github.camelpipeline.internal.database.connection.BorrowedConnection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.function.Supplier;

/** Frees a step that waits, on a connection of its own, for a lock which its batch holds. No database can see that. */
public final class OwnLocks {
    private OwnLocks() {}

    /**
     * Rolls the scope's transaction back if the thread waits for it.
     *
     * @param running for how long the thread has been in its step
     * @param failure what the batch then fails with
     */
    public static void releaseIfAwaited(BatchScope scope, Thread thread, Duration running, Supplier<Exception> failure)
            throws SQLException {
        ConnectedScope holder = scope.holder();
        if (holder == null || !holder.turn.takeIfFree()) {
            return;
        }
        try {
            if (!holder.isFinished()
                    && holder.borrowed.owner() == BorrowedConnection.Owner.US
                    && holder.database.dialect().transactions().blocks(holder.connection(), thread, running)) {
                Exception cause = failure.get();
                scope.markRollbackOnly(cause);
                for (BatchScope failed = holder; failed != null; failed = failed.owner()) {
                    failed.markRollbackOnly(cause);
                }
                holder.borrowed.rollBack();
            }
        } finally {
            holder.turn.giveBack();
        }
    }
}
