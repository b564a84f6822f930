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
import java.util.concurrent.atomic.AtomicReference;
import org.apache.camel.CamelContext;
import org.apache.camel.Route;
import org.jspecify.annotations.Nullable;

/** Routes that are running. Closing lets the batches under way commit, and then stops the routes. */
public final class Job implements AutoCloseable {
    private static final Duration LONGEST_BATCH = Duration.ofHours(1);

    private final List<PipelineReader> readers;
    private final Runnable shutdown;
    private final CompletableFuture<?> end;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** @param fatal completes with a failure that ends the job although its readers would try again */
    Job(CamelContext started, Runnable shutdown, CompletableFuture<Throwable> fatal) {
        this.shutdown = shutdown;
        started.getShutdownStrategy().setTimeout(LONGEST_BATCH.toSeconds());
        readers = started.getRoutes().stream()
                .filter(route -> started.getRouteController()
                        .getRouteStatus(route.getId())
                        .isStarted())
                .map(Route::getConsumer)
                .filter(PipelineReader.class::isInstance)
                .map(PipelineReader.class::cast)
                .toList();
        CompletableFuture<?> finished = CompletableFuture.allOf(readers.stream()
                .map(reader -> reader.completion()
                        .handle((done, thrown) -> note(thrown))
                        .toCompletableFuture())
                .toArray(CompletableFuture<?>[]::new));
        CompletableFuture<?> givenUp = fatal.thenApply(this::note);
        end = readers.isEmpty() ? givenUp : CompletableFuture.anyOf(finished, givenUp);
    }

    private boolean note(@Nullable Throwable thrown) {
        return failure.compareAndSet(null, thrown instanceof CompletionException ? thrown.getCause() : thrown);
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

    /** The rows of all batches that have committed. */
    public long rows() {
        return readers.stream().mapToLong(PipelineReader::rowsCommitted).sum();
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
