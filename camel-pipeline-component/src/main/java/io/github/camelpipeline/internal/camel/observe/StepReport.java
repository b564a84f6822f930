package io.github.camelpipeline.internal.camel.observe;

import io.github.camelpipeline.RowException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** What the steps within one span did. It is on an exchange only while that is traced. */
public final class StepReport {
    private static final String PROPERTY = "CamelPipelineReport";
    /** As many as a span keeps by default. */
    private static final int MOST_FAILURES = 128;

    public final List<RowException> failures = new CopyOnWriteArrayList<>();
    public final LongAdder rowsIn = new LongAdder();
    public final LongAdder rowsOut = new LongAdder();
    public final LongAdder rejected = new LongAdder();

    private final @Nullable StepReport outer;

    private StepReport(@Nullable StepReport outer) {
        this.outer = outer;
    }

    public static @Nullable StepReport of(Exchange exchange) {
        return exchange.getProperty(PROPERTY) instanceof StepReport report ? report : null;
    }

    public static void begin(Exchange exchange) {
        exchange.setProperty(PROPERTY, new StepReport(of(exchange)));
    }

    public static @Nullable StepReport end(Exchange exchange) {
        StepReport report = of(exchange);
        exchange.setProperty(PROPERTY, report == null ? null : report.outer);
        return report;
    }

    public void failed(RowException failure) {
        if (failures.size() < MOST_FAILURES) {
            failures.add(failure);
        }
    }
}
