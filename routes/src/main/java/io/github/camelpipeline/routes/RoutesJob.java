package io.github.camelpipeline.routes;

import io.github.camelpipeline.PipelineReader;
import io.github.camelpipeline.routes.monitor.PipelineMonitor;
import io.github.camelpipeline.routes.monitor.StepFigures;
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

/** Routes that run side by side. */
final class RoutesJob implements Job {
    static final Duration LONGEST_BATCH = Duration.ofHours(1);

    private final List<PipelineReader> readers;
    private final CamelContext context;
    private final Runnable shutdown;
    private final Tally tally;
    private final PipelineMonitor monitor;
    private final CompletableFuture<Void> end = new CompletableFuture<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    RoutesJob(CamelContext started, Runnable shutdown, Tally tally) {
        this.context = started;
        this.shutdown = shutdown;
        this.tally = tally;
        this.monitor = PipelineMonitor.of(started);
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

    @Override
    public CamelContext context() {
        return context;
    }

    @Override
    public boolean endsByItself() {
        return !readers.isEmpty() && readers.stream().allMatch(PipelineReader::readsOnce);
    }

    @Override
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

    @Override
    public Changes changes() {
        return tally.changes();
    }

    @Override
    public Optional<Throwable> failure() {
        return Optional.ofNullable(failure.get());
    }

    @Override
    public long rows() {
        if (readers.isEmpty()) {
            // Such rows come from files or messages, and are first counted where they end.
            return deadLettered()
                    + skipped()
                    + monitor.steps().stream()
                            .mapToLong(step -> step.count(StepFigures.Count.WRITTEN))
                            .sum();
        }
        return readers.stream().mapToLong(PipelineReader::rowsCommitted).sum();
    }

    @Override
    public long deadLettered() {
        return tally.deadLettered();
    }

    @Override
    public long skipped() {
        return tally.skipped();
    }

    @Override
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
