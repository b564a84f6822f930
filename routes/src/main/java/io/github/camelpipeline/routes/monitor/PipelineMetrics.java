package io.github.camelpipeline.routes.monitor;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.HikariPoolMXBean;
import io.github.camelpipeline.PipelineComponent;
import io.github.camelpipeline.PipelineReader;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.camel.CamelContext;
import org.apache.camel.Route;
import org.apache.camel.component.micrometer.MicrometerConstants;
import org.apache.camel.component.micrometer.MicrometerUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A context's pipelines as Micrometer's meters. A registry reads them when it wants, and is called only on a thread of this class. */
public final class PipelineMetrics implements MeterBinder {
    private static final Logger LOG = LoggerFactory.getLogger(PipelineMetrics.class);

    private final CamelContext context;
    private final PipelineMonitor monitor;
    private final Set<List<Object>> bound = ConcurrentHashMap.newKeySet();

    public PipelineMetrics(CamelContext context) {
        this.context = context;
        this.monitor = PipelineMonitor.of(context);
    }

    /** Binds to the registry that camel-micrometer uses: the bean {@code metricsRegistry}, or the only one, or a new one. */
    public static MeterRegistry install(CamelContext context) {
        MeterRegistry registry = MicrometerUtils.getOrCreateMeterRegistry(
                context.getRegistry(), MicrometerConstants.METRICS_REGISTRY_NAME);
        new PipelineMetrics(context).bindTo(registry);
        return registry;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        java.util.concurrent.Executor apart = new java.util.concurrent.ThreadPoolExecutor(
                0, 1, 1, TimeUnit.SECONDS, new java.util.concurrent.LinkedBlockingQueue<>(), task -> {
                    Thread thread = new Thread(task, "PipelineMetrics");
                    thread.setDaemon(true);
                    thread.setUncaughtExceptionHandler((unused, failure) ->
                            LOG.warn("A registry refused the meters of a step: {}", failure.toString()));
                    return thread;
                });
        context.getRoutes().forEach(route -> apart.execute(() -> reader(registry, route.getId())));
        context.addLifecycleStrategy(new org.apache.camel.support.LifecycleStrategySupport() {
            @Override
            public void onRoutesAdd(Collection<Route> routes) {
                routes.forEach(route -> apart.execute(() -> reader(registry, route.getId())));
            }
        });
        monitor.watch(step -> apart.execute(() -> step(registry, step)));
    }

    private void step(MeterRegistry registry, StepFigures step) {
        Tags tags = Tags.of("pipeline", step.route(), "step", step.step());
        for (StepFigures.Count count : StepFigures.Count.values()) {
            FunctionCounter.builder(
                            "pipeline.rows."
                                    + count.name().toLowerCase(Locale.ROOT).replace('_', '.'),
                            step,
                            figures -> figures.count(count))
                    .tags(tags)
                    .register(registry);
        }
        for (boolean outage : step.step().isEmpty() ? List.of(true, false) : List.<Boolean>of()) {
            FunctionCounter.builder("pipeline.failures", step, figures -> figures.failures(outage))
                    .tags(tags.and("type", outage ? "outage" : "other"))
                    .register(registry);
        }
        FunctionTimer.builder(
                        "pipeline.batches",
                        step,
                        StepFigures::batches,
                        figures -> figures.time().toMillis(),
                        TimeUnit.MILLISECONDS)
                .tags(tags)
                .register(registry);
        pools(registry);
    }

    private void reader(MeterRegistry registry, String routeId) {
        if (!bound.add(List.of(registry, "route", routeId))) {
            return;
        }
        Gauge.builder("pipeline.lag", context, unused -> seconds(routeId, PipelineReader::lag))
                .tags("pipeline", routeId)
                .baseUnit("seconds")
                .register(registry);
        FunctionCounter.builder("pipeline.held.back", context, unused -> seconds(routeId, PipelineReader::heldBack))
                .tags("pipeline", routeId)
                .baseUnit("seconds")
                .register(registry);
        pools(registry);
    }

    private double seconds(String routeId, Function<PipelineReader, Duration> figure) {
        Route route = context.getRoute(routeId);
        return route != null && route.getConsumer() instanceof PipelineReader reader
                ? figure.apply(reader).toMillis() / 1000.0
                : 0;
    }

    private void pools(MeterRegistry registry) {
        if (context.hasComponent("pipeline") instanceof PipelineComponent component) {
            component.pools().entrySet().stream()
                    .filter(pool -> bound.add(List.of(registry, "pool", pool.getKey())))
                    .forEach(pool -> pool(registry, pool.getKey(), pool.getValue()));
        }
    }

    private static void pool(MeterRegistry registry, String name, HikariDataSource pool) {
        Map.<String, java.util.function.ToIntFunction<HikariPoolMXBean>>of(
                        "active", HikariPoolMXBean::getActiveConnections,
                        "idle", HikariPoolMXBean::getIdleConnections,
                        "waiting", HikariPoolMXBean::getThreadsAwaitingConnection)
                .forEach((state, figure) -> Gauge.builder(
                                "pipeline.pool.connections",
                                pool,
                                open -> open.getHikariPoolMXBean() == null
                                        ? 0
                                        : figure.applyAsInt(open.getHikariPoolMXBean()))
                        .tags("pool", name, "state", state)
                        .register(registry));
    }
}
