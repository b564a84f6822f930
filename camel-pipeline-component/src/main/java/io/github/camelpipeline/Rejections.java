package io.github.camelpipeline;

import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.deadletter.DeadLetterSink;
import io.github.camelpipeline.internal.step.RowFailure;
import io.github.camelpipeline.internal.step.RowStep;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.rows.Rows;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** What the bad rows of one batch in one step share. It collects their dead letters, to store them in bulk. */
final class Rejections {
    private final String routeId;
    private final String stepId;
    private final String target;
    private final boolean showValues;
    private final RowStep step;
    private final Map<DeadLetterSink, List<DeadLetter>> letters = new LinkedHashMap<>();
    private volatile @Nullable Exception failure;
    private boolean flushed;

    Rejections(String routeId, String stepId, String target, boolean showValues, RowStep step) {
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

    RowException exception(Rows input, RowFailure row) {
        return new RowException(stepId, target, input.get(row.row()).toRows().get(0), row, showValues);
    }

    /** Fails the batch, whatever the error handler goes on to decide. */
    void fail(Exception cause) {
        failure = cause;
    }

    void requireSound() throws Exception {
        Exception cause = failure;
        if (cause != null) {
            throw cause;
        }
    }

    /** Takes a letter to be stored with the others; false if it comes too late for that. */
    synchronized boolean add(DeadLetterSink sink, DeadLetter letter) {
        if (!flushed) {
            letters.computeIfAbsent(sink, unused -> new ArrayList<>()).add(letter);
        }
        return !flushed;
    }

    synchronized void flush(CamelContext context, @Nullable BatchScope scope) throws Exception {
        flushed = true;
        for (Map.Entry<DeadLetterSink, List<DeadLetter>> entry : letters.entrySet()) {
            DeadLetters.store(context, entry.getKey(), entry.getValue(), scope);
        }
    }
}
