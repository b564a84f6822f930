package io.github.camelpipeline.internal.camel.error;

import io.github.camelpipeline.PipelineEvent;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.batch.RowStep;
import io.github.camelpipeline.internal.deadletter.DeadLetterSink;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.rows.Row;
import io.github.camelpipeline.rows.Rows;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** What the bad rows of one batch in one step share. It collects their dead letters, to store them in bulk. */
public final class RejectedRows {
    private final String routeId;
    private final String stepId;
    private final String target;
    private final boolean showValues;
    private final RowStep step;
    private final Map<DeadLetterSink, List<DeadLetter>> letters = new LinkedHashMap<>();
    private final List<PipelineEvent> events = new ArrayList<>();
    private volatile @Nullable Exception failure;
    private boolean flushed;

    RejectedRows(String routeId, String stepId, String target, boolean showValues, RowStep step) {
        this.routeId = routeId;
        this.stepId = stepId;
        this.target = target;
        this.showValues = showValues;
        this.step = step;
    }

    String routeId() {
        return routeId;
    }

    RowStep step() {
        return step;
    }

    RowException exception(Rows input, RowFailure failure) {
        Row row = input.get(failure.row()).toRows().get(0);
        return new RowException(
                message(row, failure),
                stepId,
                target,
                row,
                failure.column(),
                failure.value(),
                failure.reason(),
                failure.cause());
    }

    private String message(Row row, RowFailure failure) {
        String column = failure.column() == null
                ? ""
                : ", column " + failure.column() + (showValues ? " = " + failure.value() : "");
        return "Bad " + row.origin() + " at " + target + column + ": "
                + (showValues ? failure.reason() : failure.summary());
    }

    /** Fails the batch, whatever the error handler goes on to decide. */
    public void fail(Exception cause) {
        failure = cause;
    }

    void requireSound() throws Exception {
        Exception cause = failure;
        if (cause != null) {
            throw cause;
        }
    }

    /** Takes a letter to be stored with the others; false if it comes too late for that. */
    public synchronized boolean add(DeadLetterSink sink, DeadLetter letter) {
        if (!flushed) {
            letters.computeIfAbsent(sink, unused -> new ArrayList<>()).add(letter);
        }
        return !flushed;
    }

    /** Takes an event to be fired after the commit. */
    synchronized void announce(PipelineEvent event) {
        events.add(event);
    }

    synchronized void flush(Exchange exchange, @Nullable BatchScope scope) throws Exception {
        flushed = true;
        CamelContext context = exchange.getContext();
        for (Map.Entry<DeadLetterSink, List<DeadLetter>> entry : letters.entrySet()) {
            FailedExchanges.storeQuietly(context, entry.getKey(), entry.getValue(), scope);
            entry.getValue().forEach(letter -> events.add(new PipelineEvent.RowDeadLettered(letter)));
        }
        if (!events.isEmpty()) {
            BatchScope.onceCommitted(scope, HeldEvents.of(exchange).hold(context, List.copyOf(events)));
        }
    }
}
