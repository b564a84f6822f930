package io.github.camelpipeline.internal.camel.consumer;

import io.github.camelpipeline.options.RecoveryOptions;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.RouteController;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Restarts and stops the routes of failing readers. That takes another thread, since stopping waits for the poll. */
final class Restarts {
    private static final Logger LOG = LoggerFactory.getLogger(Restarts.class);

    /** Not a record: two restarts of one reading must differ. */
    private static final class Restart {
        final ReaderState reading;

        Restart(ReaderState reading) {
            this.reading = reading;
        }
    }

    private final Map<String, Restart> underWay = new ConcurrentHashMap<>();

    /** The reading that the route's next consumer must go on with, so that it neither starts again nor forgets. */
    Optional<ReaderState> underWay(String routeId) {
        return Optional.ofNullable(underWay.get(routeId)).map(restart -> restart.reading);
    }

    void restart(CamelContext context, String routeId, ReaderState reading, RecoveryOptions options) {
        Restart restart = new Restart(reading);
        underWay.put(routeId, restart);
        inBackground(context, routeId, () -> {
            try {
                startAgain(context, routeId, reading, options);
            } catch (Exception e) {
                reading.completion.completeExceptionally(e);
                reading.close();
                throw e;
            } finally {
                underWay.remove(routeId, restart);
            }
        });
    }

    private static void startAgain(CamelContext context, String routeId, ReaderState reading, RecoveryOptions options)
            throws Exception {
        RouteController routes = context.getRouteController();
        for (int attempt = 1; ; attempt++) {
            routes.stopRoute(routeId);
            long until = System.nanoTime() + options.delayBefore(attempt).toNanos();
            while (System.nanoTime() - until < 0 && context.getStatus().isStarted()) {
                Thread.sleep(20);
            }
            if (!context.getStatus().isStarted() || context.getRoute(routeId) == null) {
                reading.close();
                return;
            }
            try {
                routes.startRoute(routeId);
                return;
            } catch (Exception e) {
                // Writers check their tables as they start, so that fails for as long as the outage lasts.
                if (options.getMaxRestarts() >= 0 && reading.restarts.incrementAndGet() > options.getMaxRestarts()) {
                    routes.stopRoute(routeId);
                    throw e;
                }
                LOG.warn("Route {} cannot start yet: {}", routeId, innermost(e).getMessage());
            }
        }
    }

    void stop(CamelContext context, String routeId, Throwable cause) {
        inBackground(context, routeId, () -> context.getRouteController().stopRoute(routeId, cause));
    }

    private static Throwable innermost(Throwable failure) {
        Throwable cause = failure.getCause();
        return cause == null ? failure : innermost(cause);
    }

    @FunctionalInterface
    private interface Task {
        void run() throws Exception;
    }

    private static void inBackground(CamelContext context, String routeId, Task task) {
        context.getExecutorServiceManager()
                .newThread("PipelineRestart[" + routeId + "]", () -> {
                    try {
                        task.run();
                    } catch (Exception e) {
                        LOG.error("Route {} is given up", routeId, e);
                    }
                })
                .start();
    }
}
