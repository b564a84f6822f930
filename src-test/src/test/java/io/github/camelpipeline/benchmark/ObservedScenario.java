package io.github.camelpipeline.benchmark;

import io.github.camelpipeline.routes.monitor.PipelineMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.camel.opentelemetry2.OpenTelemetryTracer;

/** The PostgreSQL copy with and without metrics, which are scraped each second, and traces of every batch. */
final class ObservedScenario implements Scenario {
    private static final int LARGEST_BATCH = 50_000;

    @Override
    public void run(Settings settings, SharedServers servers) throws Exception {
        Server server = servers.postgres();
        Copy copy = servers.orders(server, settings.rows());
        Contestant plain = Contestants.route(copy);
        Contestant observed = new Contestant("with metrics and traces", "", copy, () -> observe(copy));
        Results results = Race.afterWarmUp(List.of(plain, observed), settings);
        results.print("Metrics and traces on " + server.version() + ", " + settings.rows() + " rows");
        results.printTimeLimit(observed.name(), plain.name(), 1.05);
    }

    private static void observe(Copy copy) throws Exception {
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        InMemorySpanExporter spans = InMemorySpanExporter.create();
        ScheduledExecutorService scraper = Executors.newSingleThreadScheduledExecutor();
        try (SdkTracerProvider provider = SdkTracerProvider.builder()
                .addSpanProcessor(BatchSpanProcessor.builder(spans).build())
                .build()) {
            scraper.scheduleAtFixedRate(registry::scrape, 1, 1, TimeUnit.SECONDS);
            Contestants.runRoute(copy, r -> {
                        new PipelineMetrics(r.getContext()).bindTo(registry);
                        r.getContext().getRegistry().bind("tracer", provider.get("benchmark"));
                        r.getContext().getRegistry().bind("propagators", ContextPropagators.noop());
                        new OpenTelemetryTracer().init(r.getContext());
                    })
                    .run();
            provider.forceFlush().join(1, TimeUnit.MINUTES);
            if (spans.getFinishedSpanItems().size() < 2 * Math.max(1, copy.rows() / LARGEST_BATCH)
                    || registry.get("pipeline.rows.read")
                                    .tag("step", "")
                                    .functionCounter()
                                    .count()
                            != copy.rows()) {
                throw new IllegalStateException("Spans or counts are missing");
            }
        } finally {
            scraper.shutdownNow();
        }
    }
}
