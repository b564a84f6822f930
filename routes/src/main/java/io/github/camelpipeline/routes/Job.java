package io.github.camelpipeline.routes;

import io.github.camelpipeline.PipelineReader;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** Routes that are running. Closing lets the batches under way commit, and then stops the routes. */
public final class Job implements AutoCloseable {
    private static final Duration LONGEST_BATCH = Duration.ofHours(1);

    private final List<PipelineReader> readers;
    private final Runnable shutdown;
    private final Tally tally;
    private final CompletableFuture<Void> end = new CompletableFuture<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    Job(CamelContext started, Runnable shutdown, Tally tally) {
        this.shutdown = shutdown;
        this.tally = tally;
        started.getShutdownStrategy().setTimeout(LONGEST_BATCH.toSeconds());
        readers = tally.readers();
        AtomicInteger running = new AtomicInteger(readers.size());
        boolean finite = endsByItself();
        for (PipelineReader reader : readers) {
            reader.completion().whenComplete((done, thrown) -> {
                note(thrown);
                // Readers that repeat would otherwise hide for ever that one has given up.
                if (running.decrementAndGet() == 0 || (thrown != null && !finite)) {
                    end.complete(null);
                }
            });
        }
    }

    private void note(@Nullable Throwable thrown) {
        failure.compareAndSet(null, thrown instanceof CompletionException ? thrown.getCause() : thrown);
    }

    /** Whether it has readers, and all of them read once. Any other job runs until it is closed. */
    public boolean endsByItself() {
        return !readers.isEmpty() && readers.stream().allMatch(PipelineReader::readsOnce);
    }

    /** Waits at most so long, and tells whether the job has ended, well or badly. */
    public boolean await(Duration patience) throws InterruptedException {
        try {
            end.get(patience.toMillis(), TimeUnit.MILLISECONDS);
            return true;
        } catch (TimeoutException e) {
            return false;
        } catch (ExecutionException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Waits for the end, and returns the number of rows, or throws what made a reader give up. */
    public long await() throws InterruptedException, ExecutionException {
        end.get();
        Throwable thrown = failure.get();
        if (thrown != null) {
            throw new ExecutionException(thrown);
        }
        return rows();
    }

    /** Why the first reader that gave up did so. */
    public Optional<Throwable> failure() {
        return Optional.ofNullable(failure.get());
    }

    /** The rows of all batches that have committed, those that were set aside included. */
    public long rows() {
        return readers.stream().mapToLong(PipelineReader::rowsCommitted).sum();
    }

    /** The rows that went to a dead-letter store or channel. In a replay, those that failed again. */
    public long deadLettered() {
        return tally.deadLettered();
    }

    /** The bad rows that an error handler let go. */
    public long skipped() {
        return tally.skipped();
    }

    /** About how many rows there are to read, if every database can tell. This asks the databases. */
    public OptionalLong estimateRows() {
        List<OptionalLong> each =
                readers.stream().map(PipelineReader::estimateRows).toList();
        return each.stream().allMatch(OptionalLong::isPresent)
                ? OptionalLong.of(
                        each.stream().mapToLong(OptionalLong::getAsLong).sum())
                : OptionalLong.empty();
    }

    @Override
    public void close() {
        shutdown.run();
    }
}
