package io.github.camelpipeline.routes.internal.job;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.PipelineReader;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;

/** Notes each reader of a context as it starts. Looking for them later would miss one that failed and stopped at once. */
public final class StartedReaders extends EventNotifierSupport {
    private final Map<String, PipelineReader> byRoute = new ConcurrentHashMap<>();

    StartedReaders() {
        setIgnoreExchangeEvents(true);
    }

    @Override
    public void notify(CamelEvent event) {
        if (event instanceof CamelEvent.RouteStartedEvent started
                && started.getRoute().getConsumer() instanceof PipelineReader reader) {
            // The first reader of a route reports for its restarts too.
            byRoute.putIfAbsent(started.getRoute().getId(), reader);
        }
    }

    /** Returns a route's reader and forgets it, so that a later route may have the same id. */
    public PipelineReader remove(String routeId) {
        return requireNonNull(byRoute.remove(routeId));
    }

    List<PipelineReader> all() {
        return List.copyOf(byRoute.values());
    }
}
