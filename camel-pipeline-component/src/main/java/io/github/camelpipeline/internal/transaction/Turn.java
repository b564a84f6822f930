package io.github.camelpipeline.internal.transaction;

import io.github.camelpipeline.SetupException;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The right to use a scope's connection. It is no lock, since another thread may give it back. */
final class Turn {
    /** Far longer than a step should keep the connection to itself. */
    private static final Duration PATIENCE = Duration.ofMinutes(15);

    private final Semaphore free = new Semaphore(1, true);
    private volatile @Nullable Thread holder;

    /** Waits for the turn, unless that could never end. */
    void take() {
        if (Thread.currentThread().equals(holder)) {
            throw new SetupException(
                    "A step would wait for ever for the batch's transaction, which its own thread holds:"
                            + " a hook or an expression must not send the batch's exchange to the same database, so make that a step of the route");
        }
        try {
            if (!free.tryAcquire(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
                throw new SetupException(
                        "A step has waited " + PATIENCE.toMinutes()
                                + " minutes for the batch's transaction, which another step holds:"
                                + " do not let an error handler or a pipelineTransaction wait for a parallel branch or its threads");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("The step was interrupted while it waited for the batch's transaction");
        }
        holder = Thread.currentThread();
    }

    /** Waits however long it takes, since the connection must not go back to its pool while a step is using it. */
    void takeAtLast() {
        free.acquireUninterruptibly();
    }

    boolean takeIfFree() {
        return free.tryAcquire();
    }

    void forgetThread() {
        holder = null;
    }

    void giveBack() {
        holder = null;
        free.release();
    }
}
