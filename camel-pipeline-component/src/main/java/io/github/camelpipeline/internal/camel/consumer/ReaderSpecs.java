package io.github.camelpipeline.internal.camel.consumer;

import io.github.camelpipeline.PipelineConstants;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.batch.RowStep;
import io.github.camelpipeline.internal.camel.error.RowErrors;
import io.github.camelpipeline.internal.step.ColumnSpecs;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.rows.Rows;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.Exchange;

/** Applies a reader's columnSpec. A value that does not fit makes a bad row, as it would in a step. */
public record ReaderSpecs(ColumnSpecs specs, RowErrors errors) {
    void apply(Exchange exchange, BatchScope scope, Rows rows) throws Exception {
        AtomicInteger cuts = new AtomicInteger();
        try {
            RowErrors.Result result = errors.run(exchange, scope, "columnSpec", rows, (some, tolerated) -> {
                Map<Integer, RowFailure> failures = new TreeMap<>();
                Rows typed = specs.apply(some, name -> false, failures, cuts);
                return new RowStep.Outcome(typed, List.copyOf(failures.values()));
            });
            exchange.getMessage().setBody(result.rows());
            exchange.getMessage().setHeader(PipelineConstants.TRUNCATED, cuts.get());
        } catch (RowErrors.Decided e) {
            throw e.failure();
        }
    }
}
