package io.github.camelpipeline;

import io.github.camelpipeline.internal.camel.observe.StepReport;
import io.github.camelpipeline.rows.Rows;
import java.util.Map;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.telemetry.Span;
import org.apache.camel.telemetry.decorators.AbstractSpanDecorator;

/** Gives the spans of camel-opentelemetry2 their names, row counts and bad rows. Camel finds one subclass for each scheme. */
public class PipelineSpans extends AbstractSpanDecorator {
    private final String scheme;
    private final Class<?> component;

    public PipelineSpans() {
        this("pipeline", PipelineComponent.class);
    }

    private PipelineSpans(String scheme, Class<?> component) {
        this.scheme = scheme;
        this.component = component;
    }

    @Override
    public String getComponent() {
        return scheme;
    }

    @Override
    public String getComponentClassName() {
        return component.getName();
    }

    @Override
    public String getOperationName(Exchange exchange, Endpoint endpoint) {
        if (endpoint instanceof PipelineEndpoint table) {
            return (isBatch(exchange, endpoint) ? "batch " : "write ") + table.getTable();
        }
        return scheme.substring(scheme.indexOf('-') + 1) + " " + stripSchemeAndOptions(endpoint);
    }

    private static boolean isBatch(Exchange exchange, Endpoint endpoint) {
        return endpoint.equals(exchange.getFromEndpoint()) && StepReport.of(exchange) == null;
    }

    @Override
    public void beforeTracingEvent(Span span, Exchange exchange, Endpoint endpoint) {
        super.beforeTracingEvent(span, exchange, endpoint);
        if (isBatch(exchange, endpoint) && exchange.getMessage().getBody() instanceof Rows rows) {
            span.setTag("pipeline.rows.read", String.valueOf(rows.size()));
        }
        StepReport.begin(exchange);
    }

    @Override
    public void afterTracingEvent(Span span, Exchange exchange) {
        super.afterTracingEvent(span, exchange);
        StepReport report = StepReport.end(exchange);
        if (report == null) {
            return;
        }
        if (report.rowsIn.sum() > 0) {
            span.setTag("pipeline.rows.in", report.rowsIn.toString());
            span.setTag("pipeline.rows.out", report.rowsOut.toString());
            span.setTag("pipeline.rows.rejected", report.rejected.toString());
        }
        report.failures.forEach(
                failure -> span.log(Map.of("event", "bad row", "message", String.valueOf(failure.getMessage()))));
    }

    /** For {@code pipeline-cleanse}. */
    public static final class Cleanse extends PipelineSpans {
        public Cleanse() {
            super("pipeline-cleanse", CleanseComponent.class);
        }
    }

    /** For {@code pipeline-convert}. */
    public static final class Convert extends PipelineSpans {
        public Convert() {
            super("pipeline-convert", ConvertComponent.class);
        }
    }

    /** For {@code pipeline-lookup}. */
    public static final class LookUp extends PipelineSpans {
        public LookUp() {
            super("pipeline-lookup", LookupComponent.class);
        }
    }

    /** For {@code pipeline-transform}. */
    public static final class Transforming extends PipelineSpans {
        public Transforming() {
            super("pipeline-transform", TransformComponent.class);
        }
    }
}
