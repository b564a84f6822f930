package io.github.camelpipeline.routes.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.PipelineReader;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.opentelemetry2.OpenTelemetryTracer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ObservationTest {
    private static double count(MeterRegistry registry, String kind, String step) {
        return registry.get("pipeline.rows." + kind)
                .tags("pipeline", "orders", "step", step)
                .functionCounter()
                .count();
    }

    @Test
    void eachStepHasItsFiguresInEverySinkThatWantsThem() throws Exception {
        SimpleMeterRegistry all = new SimpleMeterRegistry();
        SimpleMeterRegistry filtered = new SimpleMeterRegistry();
        filtered.config().meterFilter(MeterFilter.denyUnless(id -> id.getName().equals("pipeline.rows.written")));
        try (Shop shop = new Shop()) {
            shop.context
                    .getRegistry()
                    .bind(
                            "metricsRegistry",
                            new CompositeMeterRegistry().add(all).add(filtered));
            PipelineMetrics.install(shop.context);

            shop.run();

            await().ignoreExceptions().untilAsserted(() -> {
                assertThat(List.of(
                                count(all, "read", ""),
                                count(all, "out", "types"),
                                count(all, "retried", "types"),
                                count(all, "dead.lettered", "write"),
                                count(filtered, "written", "write")))
                        .containsExactly(5.0, 4.0, 1.0, 1.0, 3.0);
                assertThat(all.get("pipeline.batches")
                                .tag("step", "")
                                .functionTimer()
                                .count())
                        .isEqualTo(1);
                assertThat(all.get("pipeline.pool.connections")
                                .tag("state", "idle")
                                .gauge()
                                .value())
                        .isPositive();
            });
            assertThat(filtered.find("pipeline.lag").gauge()).isNull();
            shop.context.getRouteController().suspendRoute("orders");
            await().until(() -> all.get("pipeline.lag").gauge().value() > 0.5);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSinkThatHangsOrFailsLeavesTheLoadAlone(boolean hangs) throws Exception {
        CompletableFuture<Void> answer =
                hangs ? new CompletableFuture<>() : CompletableFuture.failedFuture(new IllegalStateException("down"));
        AtomicInteger calls = new AtomicInteger();
        SimpleMeterRegistry sink = new SimpleMeterRegistry();
        sink.config().onMeterAdded(meter -> {
            calls.incrementAndGet();
            answer.join();
        });
        try (Shop shop = new Shop()) {
            new PipelineMetrics(shop.context).bindTo(sink);

            shop.run();

            assertThat(shop.loaded()).containsExactly("1=1", "4=4", "5=5");
            await().until(() -> calls.get() > 0);
        } finally {
            answer.complete(null);
        }
    }

    @Test
    void timeBehindAnOpenTransactionIsCounted() throws Exception {
        try (Shop shop = new Shop();
                Connection open = DriverManager.getConnection(shop.url);
                Connection other = DriverManager.getConnection(shop.url)) {
            shop.run();
            PipelineReader reader =
                    (PipelineReader) shop.context.getRoute("orders").getConsumer();
            assertThat(reader.heldBack()).isZero();

            open.setAutoCommit(false);
            open.createStatement().execute("INSERT INTO s VALUES (6, '6')");
            other.createStatement().execute("INSERT INTO s VALUES (7, '7')");

            await().until(() -> reader.heldBack().toMillis() > 100);
        }
    }

    @Test
    void aBatchAndEachStepAreSpansAndBadRowsAreEvents() throws Exception {
        InMemorySpanExporter spans = InMemorySpanExporter.create();
        try (Shop shop = new Shop();
                SdkTracerProvider provider = SdkTracerProvider.builder()
                        .addSpanProcessor(SimpleSpanProcessor.create(spans))
                        .build()) {
            shop.context.getRegistry().bind("tracer", provider.get("test"));
            shop.context.getRegistry().bind("propagators", ContextPropagators.noop());
            OpenTelemetryTracer tracer = new OpenTelemetryTracer();
            tracer.setExcludePatterns("pipeline-dead-letter:*");
            tracer.init(shop.context);

            shop.run();

            List<SpanData> ended = spans.getFinishedSpanItems();
            assertThat(ended).extracting(SpanData::getName).containsExactly("convert types", "write t", "batch s");
            assertThat(ended.get(2).getAttributes().get(AttributeKey.stringKey("pipeline.rows.read")))
                    .isEqualTo("5");
            assertThat(ended.get(1).getAttributes().get(AttributeKey.stringKey("pipeline.rows.out")))
                    .isEqualTo("3");
            assertThat(ended.get(1).getParentSpanId()).isEqualTo(ended.get(2).getSpanId());
            assertThat(ended.get(0).getEvents()).singleElement().asString().contains("bad row", "ID=2");
            assertThat(ended.toString()).doesNotContain("secret", shop.url);
        }
    }

    @Test
    void aReadersFailuresAreCounted() throws Exception {
        try (CamelContext camel = new DefaultCamelContext()) {
            SimpleMeterRegistry meters = new SimpleMeterRegistry();
            new PipelineMetrics(camel).bindTo(meters);
            RouteBuilder.addRoutes(camel, r -> r.from("pipeline:one?query=SELECT 1 AS n&url=jdbc:h2:mem:")
                    .routeId("one")
                    .throwException(new IllegalStateException("broken")));

            camel.start();

            await().ignoreExceptions()
                    .until(() -> meters.get("pipeline.failures")
                                    .tags("pipeline", "one", "type", "other")
                                    .functionCounter()
                                    .count()
                            == 1);
        }
    }
}
