package io.github.camelpipeline.internal.camel.consumer;

import io.github.camelpipeline.internal.batch.Destination;
import io.github.camelpipeline.internal.batch.FirstLoad;
import io.github.camelpipeline.internal.batch.Source;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** What a reader has open and has done. It outlives its consumer when the route is restarted after an outage. */
final class ReaderState {
    final Source source;
    final CompletableFuture<Void> completion = new CompletableFuture<>();
    final AtomicLong rowsCommitted = new AtomicLong();
    /** The restarts since the last progress. */
    final AtomicInteger restarts = new AtomicInteger();

    private final CamelContext context;
    private final String name;
    private final Map<String, ExecutorService> workers = new ConcurrentHashMap<>();
    private final ReentrantLock polling = new ReentrantLock();
    private volatile Source.@Nullable Pass pass;
    private volatile boolean closed;
    private long passBegan;
    private boolean asked;
    private volatile @Nullable FirstLoad firstLoad;
    private volatile long caughtUp = System.nanoTime();
    private volatile @Nullable Throwable failure;

    ReaderState(CamelContext context, Source source, String name) {
        this.context = context;
        this.source = source;
        this.name = name;
    }

    /** Goes on with the pass that a suspension or failure cut short, or begins one. True if it has ended. */
    boolean proceed(Destination destination) throws Exception {
        polling.lock();
        try {
            if (!asked) {
                firstLoad = source.readsEverythingNext() ? new FirstLoad() : null;
                asked = true;
            }
            if (pass == null) {
                passBegan = System.nanoTime();
                pass = source.begin(this::worker);
            }
            boolean ended = pass.proceed(destination);
            if (ended) {
                if (firstLoad != null) {
                    firstLoad.end();
                    firstLoad = null;
                }
                caughtUp = passBegan;
                endPass();
            }
            return ended;
        } finally {
            polling.unlock();
            if (closed) {
                release();
            }
        }
    }

    /** Present until the first load has ended. */
    Optional<FirstLoad> firstLoad() {
        return Optional.ofNullable(firstLoad);
    }

    /** Whether a pass has begun and not ended. */
    boolean isWithinPass() {
        return pass != null;
    }

    ExecutorService worker(String job) {
        return workers.computeIfAbsent(job, unused -> context.getExecutorServiceManager()
                .newSingleThreadExecutor(this, "Pipeline" + job + "[" + name + "]"));
    }

    void endPass() {
        polling.lock();
        try {
            if (pass != null) {
                pass.close();
                pass = null;
            }
        } finally {
            polling.unlock();
        }
    }

    void close() {
        closed = true;
        release();
        Throwable cause = failure;
        if (cause == null) {
            completion.complete(null);
        } else {
            completion.completeExceptionally(cause);
        }
    }

    Duration lag() {
        return completion.isDone() && !hasFailed() && pass == null && !closed
                ? Duration.ZERO
                : Duration.ofNanos(System.nanoTime() - caughtUp);
    }

    boolean hasFailed() {
        return failure != null;
    }

    /** Notes why the reader gives up. Those who wait for it learn of that when its route has stopped. */
    void fail(Throwable cause) {
        failure = cause;
    }

    /** After a forced shutdown a poll may still hang in the route; it then does this itself. */
    private void release() {
        if (polling.tryLock()) {
            try {
                endPass();
                workers.values().forEach(context.getExecutorServiceManager()::shutdownGraceful);
            } finally {
                polling.unlock();
            }
        }
    }
}
