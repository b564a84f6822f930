package io.github.camelpipeline.internal.file;

import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Parses and types the next batch of a file on another thread, while the present one is being written. */
public final class TypedBatches implements AutoCloseable {
    private final RowFile.Batches batches;
    private final Callable<@Nullable FileBatch> read;
    private final ExecutorService executor;
    private Future<@Nullable FileBatch> ahead;

    public TypedBatches(RowFile file, Expected expected, int size, ExecutorService executor) {
        this.batches = file.batches(size);
        this.executor = executor;
        this.read = () -> {
            FileBatch batch = batches.next();
            return batch == null ? null : file.typed(batch, expected);
        };
        this.ahead = executor.submit(read);
    }

    /** The next batch, or null at the end. */
    public @Nullable FileBatch next() throws InterruptedException {
        try {
            FileBatch batch = ahead.get();
            if (batch != null) {
                ahead = executor.submit(read);
            }
            return batch;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }

    @Override
    public void close() throws IOException {
        ahead.cancel(true);
        batches.close();
    }
}
