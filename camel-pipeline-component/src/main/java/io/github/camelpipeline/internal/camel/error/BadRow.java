package io.github.camelpipeline.internal.camel.error;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.PipelineEvent;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.batch.RowStep;
import io.github.camelpipeline.internal.camel.observe.PipelineEvents;
import io.github.camelpipeline.internal.camel.outcome.ExchangeFailures;
import io.github.camelpipeline.rows.Rows;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** One bad row on its way through an error handler. */
public final class BadRow {
    private static final String PROPERTY = "CamelPipelineBadRow";

    private final RejectedRows batch;
    private final int place;
    private final List<DeadLetter.Attempt> history = new ArrayList<>();
    private RowException failure;
    private @Nullable Rows recovered;
    private volatile boolean stored;

    BadRow(RejectedRows batch, int place, RowException failure) {
        this.place = place;
        this.batch = batch;
        this.failure = failure;
    }

    public static @Nullable BadRow of(Exchange exchange) {
        return exchange.getProperty(PROPERTY) instanceof BadRow row ? row : null;
    }

    void attachTo(Exchange exchange) {
        exchange.setProperty(PROPERTY, this);
    }

    /** What the error handler wraps: the first attempt has already failed, and each redelivery runs the step again. */
    static void attempt(Exchange exchange) {
        requireNonNull(of(exchange)).run(exchange);
    }

    /** Puts the row's failure on the exchange, for a block that does not redeliver. */
    static void present(Exchange exchange) {
        BadRow row = requireNonNull(of(exchange));
        if (row.history.isEmpty()) {
            row.run(exchange);
        } else {
            exchange.setException(row.failure);
        }
    }

    private void run(Exchange exchange) {
        if (!history.isEmpty()) {
            Duration delay = Duration.between(history.get(history.size() - 1).at(), Instant.now());
            int most = exchange.getMessage().getHeader(Exchange.REDELIVERY_MAX_COUNTER, -1, Integer.class);
            PipelineEvents.fire(
                    exchange.getContext(),
                    new PipelineEvent.RowRetrying(batch.routeId(), failure, history.size(), most, delay));
            try {
                // From the body, which onRedelivery may have mended.
                Rows row = rowIn(exchange);
                RowStep.Outcome outcome = batch.step().retry(row, place);
                if (outcome.failures().isEmpty()) {
                    recovered = outcome.passed();
                    return;
                }
                failure = batch.exception(row, outcome.failures().get(0));
            } catch (Exception e) {
                batch.fail(e);
                ExchangeFailures.bypassHandler(exchange, e);
                return;
            }
        }
        history.add(new DeadLetter.Attempt(Instant.now(), String.valueOf(failure.getMessage())));
        exchange.setException(failure);
    }

    /** The body as one row that keeps this one's origin and kind. */
    Rows rowIn(Exchange exchange) {
        Rows rows = exchange.getMessage().getBody(Rows.class);
        if (rows == null || rows.size() != 1) {
            throw new IllegalStateException(
                    "The error handler must leave one row as the body, for " + failure.getOrigin());
        }
        Rows was = failure.getRow().toRows();
        Rows now = rows.withOrigins(was::origin);
        return was.hasKinds() && !now.hasKinds() ? now.withKinds(List.of(was.kind(0))) : now;
    }

    public RejectedRows batch() {
        return batch;
    }

    RowException failure() {
        return failure;
    }

    List<DeadLetter.Attempt> history() {
        return List.copyOf(history);
    }

    /** The step's result for the row, if a redelivery succeeded. It is empty if the step leaves the row out. */
    Optional<Rows> recovered() {
        return Optional.ofNullable(recovered);
    }

    public void markStored() {
        stored = true;
    }

    boolean isStored() {
        return stored;
    }
}
