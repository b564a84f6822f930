package io.github.camelpipeline.internal.camel.consumer;

import io.github.camelpipeline.internal.batch.Destination;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.rows.Rows;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.apache.camel.RuntimeCamelException;
import org.jspecify.annotations.Nullable;

/**
 * One batch that was asked for by a poll. The reader's thread waits in {@link #deliver}, with the transaction open,
 * until the exchange that polled has ended.
 */
final class PolledBatch implements Destination {
    /** A batch that is ready, with its open scope. */
    record Offer(Rows rows, BatchScope scope, Map<String, Object> properties) {}

    /** Empty if the pass ended, or was given up, without a batch. */
    final CompletableFuture<Optional<Offer>> offer = new CompletableFuture<>();

    /** The reader's thread has committed or rolled back, or has found nothing. */
    final CompletableFuture<Void> ended = new CompletableFuture<>();

    private final CompletableFuture<Void> verdict = new CompletableFuture<>();
    private volatile boolean committed;

    /** The reader is free again before anyone learns of the end, so that their next poll finds it so. */
    void readFrom(ReaderState reader, Runnable free) {
        try {
            try {
                reader.proceed(this);
            } finally {
                free.run();
            }
            if (offer.complete(Optional.empty()) || committed || offer.join().isEmpty()) {
                ended.complete(null);
            } else {
                ended.completeExceptionally(new RuntimeCamelException(
                        "Another reader has moved the checkpoint, so the polled batch did not commit"));
            }
        } catch (Exception | Error e) {
            offer.completeExceptionally(e);
            ended.completeExceptionally(e);
        }
    }

    @Override
    public boolean isOpen() {
        return !offer.isDone();
    }

    @Override
    public void deliver(Rows rows, BatchScope scope, Map<String, Object> properties) throws Exception {
        if (!offer.complete(Optional.of(new Offer(rows, scope, properties)))) {
            throw new CancellationException("The poll has stopped waiting");
        }
        try {
            verdict.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof Exception cause ? cause : e;
        }
    }

    @Override
    public void committed(int rows) {
        committed = true;
    }

    /** Lets the batch commit, or with a failure roll back, and waits for that. Returns why it did not commit. */
    Optional<Throwable> settle(@Nullable Exception failure) {
        if (failure == null) {
            verdict.complete(null);
        } else {
            verdict.completeExceptionally(failure);
        }
        return ended.handle((done, thrown) -> Optional.ofNullable(thrown)).join();
    }
}
