package io.github.camelpipeline.routes;

import io.github.camelpipeline.PipelineEvent;
import io.github.camelpipeline.PipelineReader;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;

/** Notes a context's readers as they start, since one may fail and stop at once, and counts the rows set aside. */
final class Tally extends EventNotifierSupport {
    private final Map<String, PipelineReader> readers = new ConcurrentHashMap<>();
    private final LongAdder deadLettered = new LongAdder();
    private final LongAdder skipped = new LongAdder();

    Tally() {
        setIgnoreExchangeEvents(true);
    }

    /** Listens to a context that has not started yet. */
    static Tally of(CamelContext context) {
        Tally tally = new Tally();
        context.getManagementStrategy().addEventNotifier(tally);
        return tally;
    }

    @Override
    public void notify(CamelEvent event) {
        if (event instanceof PipelineEvent.RowDeadLettered) {
            deadLettered.increment();
        } else if (event instanceof PipelineEvent.RowSkipped) {
            skipped.increment();
        } else if (event instanceof CamelEvent.RouteStartedEvent started
                && started.getRoute().getConsumer() instanceof PipelineReader reader) {
            // After a restart the first reader still speaks for its route.
            readers.putIfAbsent(started.getRoute().getId(), reader);
        }
    }

    List<PipelineReader> readers() {
        return List.copyOf(readers.values());
    }

    long deadLettered() {
        return deadLettered.sum();
    }

    long skipped() {
        return skipped.sum();
    }
}
