package io.github.camelpipeline.internal.transaction;

import io.github.camelpipeline.internal.database.Transactions;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** What the scopes on one connection keep count of, to save the round trips that set and release savepoints. */
final class ConnectionUse {
    /** The end of the transaction releases savepoints for nothing, but until then each holds memory and a lock. */
    private static final int MOST_UNRELEASED = 8;

    private final AtomicLong uses = new AtomicLong();
    private final AtomicInteger unreleased = new AtomicInteger();

    void noteUse() {
        uses.incrementAndGet();
    }

    /** While this stays the same, nothing has been written. */
    long uses() {
        return uses.get();
    }

    /** Gives up a savepoint that nobody will go back to. */
    void abandon(Transactions.Mark mark) {
        if (unreleased.get() < MOST_UNRELEASED) {
            unreleased.incrementAndGet();
        } else {
            ConnectedScope.releaseQuietly(mark);
        }
    }
}
