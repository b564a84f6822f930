package io.github.camelpipeline.routes.internal.job;

import io.github.camelpipeline.PipelineReader;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Waits for routes that run side by side, and were started before the job. */
final class RunningRoutesStage implements Stage {
    private final JobCounters counters;
    private final List<PipelineReader> readers;
    private final CompletableFuture<Void> end = new CompletableFuture<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    RunningRoutesStage(JobCounters counters) {
        this.counters = counters;
        this.readers = counters.readers().all();
        AtomicInteger running = new AtomicInteger(readers.size());
        boolean finite = endsByItself();
        for (PipelineReader reader : readers) {
            reader.completion().whenComplete((done, thrown) -> {
                failure.compareAndSet(null, thrown instanceof CompletionException ? thrown.getCause() : thrown);
                // If some readers repeat for ever, waiting for all would hide that one has given up.
                if (running.decrementAndGet() == 0 || (thrown != null && !finite)) {
                    end.complete(null);
                }
            });
        }
    }

    @Override
    public void run() throws InterruptedException, ExecutionException {
        end.get();
    }

    @Override
    public void close() {
        // Without a reader nothing else would end the wait.
        end.complete(null);
    }

    @Override
    public boolean endsByItself() {
        return !readers.isEmpty() && readers.stream().allMatch(PipelineReader::readsOnce);
    }

    @Override
    public Optional<Throwable> failure() {
        return Optional.ofNullable(failure.get());
    }

    @Override
    public long rows() {
        if (readers.isEmpty()) {
            // Rows from files or messages pass no reader, so they are counted where they end up.
            return counters.written() + counters.deadLettered() + counters.skipped();
        }
        return readers.stream().mapToLong(PipelineReader::rowsCommitted).sum();
    }

    @Override
    public OptionalLong estimateRows() {
        return StagedJob.sumIfAllKnown(
                readers.stream().map(PipelineReader::estimateRows).toList());
    }
}
