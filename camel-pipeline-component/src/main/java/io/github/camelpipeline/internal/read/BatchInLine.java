package io.github.camelpipeline.internal.read;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.batch.Batch;
import io.github.camelpipeline.internal.batch.Destination;
import io.github.camelpipeline.internal.checkpoint.Checkpoint;
import io.github.camelpipeline.internal.checkpoint.CheckpointMove;
import io.github.camelpipeline.internal.checkpoint.CheckpointStore;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.transaction.PlaceInLine;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One batch that loads beside others, on a connection of its own, and commits when the one before it has. */
final class BatchInLine implements PlaceInLine {
    private static final Logger LOG = LoggerFactory.getLogger(BatchInLine.class);
    private static final Duration LEAST_PATIENCE = Duration.ofSeconds(2);

    final Batch batch;
    final Checkpoint from;
    final Checkpoint to;

    /** Whether it has committed. It completes when the batch has given its connection back, or has committed. */
    final CompletableFuture<Boolean> committed = new CompletableFuture<>();

    private final CompletableFuture<Void> connected = new CompletableFuture<>();
    private final CompletableFuture<Void> earlierConnected;
    private final CompletableFuture<Boolean> earlierCommitted;
    private final Connections connections;
    private final long began = System.nanoTime();
    private volatile @Nullable BatchScope scope;
    private volatile boolean commitSent;

    BatchInLine(Batch batch, Checkpoint from, @Nullable BatchInLine earlier, Connections connections) {
        this.batch = batch;
        this.from = from;
        this.to = from.movedTo(batch.position());
        this.connections = connections;
        // Not the earlier batch itself, or the last of a line would keep the rows of all.
        this.earlierConnected = earlier == null ? CompletableFuture.completedFuture(null) : earlier.connected;
        this.earlierCommitted = earlier == null ? CompletableFuture.completedFuture(true) : earlier.committed;
    }

    /** Delivers the batch and commits it. A failure is not reported, since the batch meets it again when it goes alone. */
    void run(TableReader reader, Map<String, Object> properties, Destination destination) {
        // In order, so that in a small pool no batch holds the connection that an earlier one waits for.
        earlierConnected.join();
        try {
            if (load(reader.store(), properties, destination)) {
                destination.committed(batch.rows().size());
            }
        } catch (Exception e) {
            LOG.debug("A batch of checkpoint {} rolls back, and is sent again alone", from.name(), e);
        } finally {
            abandon();
        }
    }

    /** Tells the later batches that they need not wait for this one, unless it has committed. */
    void abandon() {
        connected.complete(null);
        committed.complete(false);
    }

    private boolean load(CheckpointStore store, Map<String, Object> properties, Destination destination)
            throws Exception {
        try (BatchScope opened = store.begin()) {
            scope = opened;
            opened.takePlace(this);
            connected.complete(null);
            boolean moved = new CheckpointMove(store, from, to).commitUnclaimed(opened, batch.effect(), () -> {
                destination.deliver(batch.rows(), opened, properties);
                awaitEarlierBatches();
                commitSent = true;
            });
            if (moved) {
                committed.complete(true);
            }
            return moved;
        }
    }

    /** The batch's scope, if its commit was sent and so may have gone through without our hearing of it. */
    Optional<BatchScope> inDoubt() {
        return Optional.ofNullable(commitSent ? scope : null);
    }

    @Override
    public boolean isAhead() {
        return !earlierCommitted.getNow(false);
    }

    /**
     * An earlier batch may be waiting for a lock that this one holds. No database can see that deadlock, since one half
     * of it is in this JVM. So this batch gives way after several times as long as its own work has taken.
     */
    @Override
    public void awaitEarlierBatches() {
        long patience = LEAST_PATIENCE.toNanos() + 3 * (System.nanoTime() - began);
        try {
            if (earlierCommitted.get(patience, TimeUnit.NANOSECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            throw giveWay("an earlier batch may be waiting for its locks");
        }
        throw giveWay("an earlier batch has not committed");
    }

    @Override
    public void requireOrder() {
        connections.requireOrder();
        throw giveWay("a step needs the batches one by one");
    }

    private CancellationException giveWay(String reason) {
        CancellationException cancelled = new CancellationException("The batch is sent again alone, since " + reason);
        requireNonNull(scope).markRollbackOnly(cancelled);
        return cancelled;
    }
}
