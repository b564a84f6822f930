package io.github.camelpipeline.routes.monitor;

import io.github.camelpipeline.PipelineEvent;
import io.github.camelpipeline.routes.monitor.StepFigures.Count;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;
import org.apache.camel.support.service.ServiceHelper;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the figures of a context's pipelines. It only adds to counters of its own, so nothing that reads them can hold a load up. */
public final class PipelineMonitor extends EventNotifierSupport {
    private static final Logger LOG = LoggerFactory.getLogger(PipelineMonitor.class);

    private final Map<List<String>, StepFigures> figures = new LinkedHashMap<>();
    private final List<java.util.function.Consumer<StepFigures>> watchers = new CopyOnWriteArrayList<>();

    private PipelineMonitor() {
        setIgnoreExchangeEvents(true);
    }

    /** The context's monitor, which counts from the first call on. */
    public static synchronized PipelineMonitor of(CamelContext context) {
        for (org.apache.camel.spi.EventNotifier notifier :
                context.getManagementStrategy().getEventNotifiers()) {
            if (notifier instanceof PipelineMonitor monitor) {
                return monitor;
            }
        }
        PipelineMonitor monitor = new PipelineMonitor();
        context.getManagementStrategy().addEventNotifier(monitor);
        ServiceHelper.startService(monitor);
        return monitor;
    }

    /** Route by route, each with its own figures first. */
    public synchronized List<StepFigures> steps() {
        return figures.values().stream()
                .sorted(Comparator.comparing(StepFigures::route)
                        .thenComparing(step -> !step.step().isEmpty()))
                .toList();
    }

    /** Tells of each step, now or when it first has rows. The watcher must not block. */
    synchronized void watch(java.util.function.Consumer<StepFigures> watcher) {
        watchers.add(watcher);
        figures.values().forEach(watcher);
    }

    private synchronized StepFigures of(PipelineEvent event, String step) {
        return figures.computeIfAbsent(List.of(event.getRouteId(), step), unused -> {
            StepFigures added = new StepFigures(event.getRouteId(), step);
            watchers.forEach(watcher -> watcher.accept(added));
            return added;
        });
    }

    @Override
    public void notify(CamelEvent event) {
        if (event instanceof PipelineEvent.StepCompleted done) {
            StepFigures step = of(done, done.getStep());
            step.worksOn(done.getTarget());
            step.add(Count.IN, done.getRowsIn());
            step.add(Count.OUT, done.getRowsOut());
            step.batch(done.getTime());
        } else if (event instanceof PipelineEvent.BatchCommitted batch) {
            of(batch, "").add(Count.READ, batch.getRows());
            of(batch, "").batch(batch.getTime());
        } else if (event instanceof PipelineEvent.ReaderFailed failed) {
            of(failed, "").failed(failed.isOutage());
        } else if (event instanceof PipelineEvent.RowsWritten written) {
            of(written, written.getStep()).add(Count.WRITTEN, written.getRows());
            of(written, written.getStep()).add(Count.ROUNDED, written.getRounded());
        } else if (event instanceof PipelineEvent.RowRetrying retry) {
            of(retry, retry.getFailure().getStep()).add(Count.RETRIED, 1);
        } else if (event instanceof PipelineEvent.RowSkipped skipped) {
            of(skipped, skipped.getFailure().getStep()).add(Count.SKIPPED, 1);
        } else if (event instanceof PipelineEvent.RowDeadLettered kept) {
            of(kept, kept.getDeadLetter().step()).add(Count.DEAD_LETTERED, 1);
        } else if (event instanceof PipelineEvent.RowsDropped dropped) {
            of(dropped, dropped.getStep()).add(Count.DROPPED, dropped.getRows());
        } else if (event instanceof CamelEvent.RouteStoppedEvent stopped) {
            steps().stream()
                    .filter(step -> step.route().equals(stopped.getRoute().getId()))
                    .forEach(step -> LOG.info("{}", step));
        }
    }
}
