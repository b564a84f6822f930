package io.github.camelpipeline.routes;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.PipelineEvent;
import io.github.camelpipeline.PipelineReader;
import io.github.camelpipeline.routes.internal.Tracing;
import io.github.camelpipeline.routes.monitor.PipelineMonitor;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;

/** Notes a context's readers as they start, since one may fail and stop at once, and counts the rows set aside. */
final class Tally extends EventNotifierSupport {
    private final Map<String, PipelineReader> readers = new ConcurrentHashMap<>();
    private final LongAdder deadLettered = new LongAdder();
    private final LongAdder skipped = new LongAdder();

    /** A batch is written and committed on one thread, and counts only if it commits. */
    private final Map<Thread, Job.Changes> uncommitted = new ConcurrentHashMap<>();

    private final AtomicReference<Job.Changes> changes = new AtomicReference<>(new Job.Changes(0, 0, 0));

    Tally() {
        setIgnoreExchangeEvents(true);
    }

    /** Listens to a context that has not started yet. */
    static Tally of(CamelContext context) {
        Tally tally = new Tally();
        tally.watch(context);
        return tally;
    }

    void watch(CamelContext context) {
        context.getManagementStrategy().addEventNotifier(this);
        PipelineMonitor.of(context);
        Tracing.installIfConfigured(context);
    }

    @Override
    public void notify(CamelEvent event) {
        if (event instanceof PipelineEvent.RowDeadLettered) {
            deadLettered.increment();
        } else if (event instanceof PipelineEvent.RowSkipped) {
            skipped.increment();
        } else if (event instanceof PipelineEvent.RowsDropped dropped) {
            skipped.add(dropped.getRows());
        } else if (event instanceof PipelineEvent.BatchCommitted batch) {
            Job.Changes written = uncommitted.remove(Thread.currentThread());
            if (written != null && batch.getRows() > 0) {
                changes.accumulateAndGet(written, Job.Changes::plus);
            }
        } else if (event instanceof CamelEvent.RouteStartedEvent started
                && started.getRoute().getConsumer() instanceof PipelineReader reader) {
            // After a restart the first reader still speaks for its route.
            readers.putIfAbsent(started.getRoute().getId(), reader);
        }
    }

    /** Notes what the writer has just done with a batch. */
    void written(Exchange exchange) {
        uncommitted.put(Thread.currentThread(), Job.Changes.of(exchange.getMessage()));
    }

    Job.Changes changes() {
        return requireNonNull(changes.get());
    }

    /** Hands a route's reader over, and forgets it. */
    PipelineReader take(String routeId) {
        return requireNonNull(readers.remove(routeId));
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
