package io.github.camelpipeline.routes.internal.job;

import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.autoconfigure.AutoConfiguredOpenTelemetrySdk;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.opentelemetry2.OpenTelemetryTracer;

/** Traces a context that has not started, if OpenTelemetry's own settings name a place for traces. */
final class Tracing {
    private Tracing() {}

    static void installIfConfigured(CamelContext context) {
        if (Stream.of("otel.traces.exporter", "otel.exporter.otlp.endpoint", "otel.exporter.otlp.traces.endpoint")
                .anyMatch(name -> System.getProperty(name) != null
                        || System.getenv(name.toUpperCase(Locale.ROOT).replace('.', '_')) != null)) {
            Sdk.install(context);
        }
    }

    /** A class of its own, so that OpenTelemetry need not be there unless it is used. */
    private static final class Sdk {
        static void install(CamelContext context) {
            OpenTelemetrySdk sdk = AutoConfiguredOpenTelemetrySdk.builder()
                    .addPropertiesSupplier(() -> Map.of(
                            "otel.service.name",
                            "camel-pipeline",
                            "otel.metrics.exporter",
                            "none",
                            "otel.logs.exporter",
                            "none",
                            "otel.exporter.otlp.protocol",
                            "http/protobuf"))
                    .disableShutdownHook()
                    .build()
                    .getOpenTelemetrySdk();
            context.getRegistry().bind("pipelineTracer", sdk.getTracer("camel-pipeline"));
            context.getRegistry().bind("pipelinePropagators", sdk.getPropagators());
            OpenTelemetryTracer tracer = new OpenTelemetryTracer();
            // A bad row is an event on its batch's span, so it needs no span of its own.
            tracer.setExcludePatterns("pipeline-dead-letter:*");
            tracer.init(context);
            context.addLifecycleStrategy(new org.apache.camel.support.LifecycleStrategySupport() {
                @Override
                public void onContextStopped(CamelContext stopped) {
                    sdk.close();
                }
            });
        }
    }
}
