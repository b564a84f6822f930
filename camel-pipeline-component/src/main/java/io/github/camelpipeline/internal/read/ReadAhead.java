package io.github.camelpipeline.internal.read;

import io.github.camelpipeline.internal.batch.Batch;
import io.github.camelpipeline.internal.read.query.BatchSource;
import io.github.camelpipeline.internal.read.query.ReadMode;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Fetches the next batch on another thread while the current one is being written. */
final class ReadAhead implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ReadAhead.class);

    private final ExecutorService executor;
    private final BatchSource source;
    private volatile boolean closed;
    private Future<@Nullable Batch> ahead;
    private @Nullable Future<@Nullable Batch> further;

    ReadAhead(ReadMode mode, List<String> position, ExecutorService executor) throws SQLException {
        this.executor = executor;
        this.source = mode.open(position, () -> closed);
        this.ahead = executor.submit(source::next);
    }

    /** Waits for the next batch or the end, and returns false if it was told to stop first. */
    boolean await(BooleanSupplier allowed) throws InterruptedException {
        while (!ahead.isDone() && allowed.getAsBoolean()) {
            try {
                ahead.get(100, TimeUnit.MILLISECONDS);
            } catch (ExecutionException | TimeoutException e) {
                LOG.trace("No batch yet; next() reports any failure", e);
            }
        }
        return ahead.isDone();
    }

    boolean isSettled() {
        return source.isSettled();
    }

    /** Starts on the batch after the next, to use the time in which the current one only waits for its commit. */
    void prefetch() {
        if (further == null) {
            further = executor.submit(source::next);
        }
    }

    @Nullable
    Batch next() throws Exception {
        try {
            Batch batch = ahead.get();
            if (batch != null) {
                ahead = further != null ? further : executor.submit(source::next);
                further = null;
            }
            return batch;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof Exception cause ? cause : e;
        }
    }

    /** Does not wait for a fetch under way; the executor has one thread, so the source closes after that. */
    @Override
    public void close() {
        closed = true;
        executor.execute(source::close);
    }
}
