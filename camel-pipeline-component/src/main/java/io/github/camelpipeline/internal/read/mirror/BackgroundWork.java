package io.github.camelpipeline.internal.read.mirror;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Does one short computation at a time on a thread of its own, while the caller fetches the input of the next. */
final class BackgroundWork implements AutoCloseable {
    private final ExecutorService executor = Executors.newSingleThreadExecutor(work -> {
        Thread thread = new Thread(work, Thread.currentThread().getName() + " (hashes)");
        thread.setDaemon(true);
        return thread;
    });
    private CompletableFuture<?> running = CompletableFuture.completedFuture(true);

    /** Waits for the computation before this one, and throws what that has thrown. */
    void start(Runnable work) {
        finish();
        running = CompletableFuture.runAsync(work, executor);
    }

    private void finish() {
        CompletableFuture<?> last = running;
        running = CompletableFuture.completedFuture(true);
        try {
            last.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Waits for the last computation, and throws what that has thrown. */
    @Override
    public void close() {
        executor.shutdown();
        finish();
    }
}
