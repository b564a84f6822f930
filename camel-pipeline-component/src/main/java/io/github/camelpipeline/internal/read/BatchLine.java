package io.github.camelpipeline.internal.read;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.batch.Batch;
import io.github.camelpipeline.internal.batch.Destination;
import io.github.camelpipeline.internal.checkpoint.Checkpoint;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Batches that load side by side and commit in order. One thread adds them.
 *
 * <p>Invariant: each batch moves the checkpoint from the revision that the one before it has left, and only after that
 * one has committed. So the committed batches are always the first of the line, with no gap.
 */
final class BatchLine {
    private record Loading(BatchInLine place, Future<?> task) {}

    private final TableReader reader;
    private final Destination destination;
    private final List<ExecutorService> threads;
    /** From the first batch that is not known to have committed. */
    private final Deque<Loading> loading = new ArrayDeque<>();

    private @Nullable BatchInLine last;
    private Checkpoint reached;
    private int added;

    BatchLine(TableReader reader, Checkpoint from, Destination destination, List<ExecutorService> threads) {
        this.reader = reader;
        this.reached = from;
        this.destination = destination;
        this.threads = threads;
    }

    void add(Batch batch) {
        BatchInLine place = new BatchInLine(batch, last == null ? reached : last.to, last, reader.connections());
        Map<String, Object> properties = reader.properties(batch);
        Future<?> task = threads.get(added++ % threads.size()).submit(() -> place.run(reader, properties, destination));
        loading.add(new Loading(place, task));
        last = place;
    }

    /** Waits until a connection is free. Returns false if a batch has failed, so that no more may be added. */
    boolean awaitRoom() {
        if (loading.size() == threads.size()) {
            awaitEnd(loading.element());
            dropFirstIfCommitted();
        }
        return isSound();
    }

    boolean isSound() {
        return loading.stream().allMatch(each -> each.place().committed.getNow(true));
    }

    /** Waits for all batches, and returns those that have not committed, in their order. */
    List<BatchInLine> finish() {
        Error fatal = null;
        for (Loading each : loading) {
            try {
                awaitEnd(each);
            } catch (Error e) {
                fatal = e;
            }
        }
        if (fatal != null) {
            throw fatal;
        }
        for (int left = loading.size(); left > 0; left--) {
            dropFirstIfCommitted();
        }
        return loading.stream().map(Loading::place).toList();
    }

    /** The checkpoint after the last batch that is known to have committed. */
    Checkpoint reached() {
        return reached;
    }

    private void dropFirstIfCommitted() {
        if (loading.element().place().committed.getNow(false)) {
            reached = loading.remove().place().to;
        }
    }

    /** A forced shutdown interrupts this thread. The batches then count as failed, and the checkpoint has the truth. */
    private static void awaitEnd(Loading batch) {
        try {
            batch.task().get();
        } catch (InterruptedException | CancellationException e) {
            batch.task().cancel(true);
            batch.place().abandon();
            Thread.currentThread().interrupt();
        } catch (ExecutionException e) {
            // The batch takes every exception, so only an error comes through.
            throw (Error) requireNonNull(e.getCause());
        }
    }
}
