package io.github.camelpipeline.internal.camel.producer;

import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** A pool that grows as needed, and exists only once it is asked for. */
final class LazyThreadPool implements Supplier<ExecutorService>, AutoCloseable {
    private final CamelContext context;
    private final String name;
    private @Nullable ExecutorService pool;

    LazyThreadPool(CamelContext context, String name) {
        this.context = context;
        this.name = name;
    }

    @Override
    public synchronized ExecutorService get() {
        if (pool == null) {
            pool = context.getExecutorServiceManager().newCachedThreadPool(this, name);
        }
        return pool;
    }

    @Override
    public synchronized void close() {
        if (pool != null) {
            context.getExecutorServiceManager().shutdownNow(pool);
            pool = null;
        }
    }
}
