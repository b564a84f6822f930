package io.github.camelpipeline;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.deadletter.DeadLetterSink;
import io.github.camelpipeline.internal.transaction.BatchScope;
import java.util.List;
import org.apache.camel.Exchange;
import org.apache.camel.support.DefaultProducer;
import org.jspecify.annotations.Nullable;

/** Stores a failed exchange's rows. If it cannot, the batch fails, whatever the error handler says. */
final class DeadLetterProducer extends DefaultProducer {
    private final DeadLetterEndpoint endpoint;
    private @Nullable DeadLetterSink sink;

    DeadLetterProducer(DeadLetterEndpoint endpoint) {
        super(endpoint);
        this.endpoint = endpoint;
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        sink = endpoint.openSink();
    }

    @Override
    public void process(Exchange exchange) {
        DeadLetterSink store = requireNonNull(sink);
        BadRow bad = BadRow.of(exchange);
        BatchScope scope = Scopes.of(exchange);
        try {
            // Another component's step may have met the outage, and the error handler sent its batch here.
            if (exchange.getProperty(Exchange.EXCEPTION_CAUGHT) instanceof Exception caught
                    && Failures.isOutage(caught, store.database().stream().toList())) {
                throw caught;
            }
            List<DeadLetter> letters = DeadLetters.from(exchange, endpoint.getName());
            if (bad != null && bad.batch().add(store, letters.get(0))) {
                bad.markStored();
            } else {
                DeadLetters.store(
                        exchange.getContext(), store, letters, scope == null || scope.isFinished() ? null : scope);
                Scopes.markStored(exchange);
            }
        } catch (Exception e) {
            if (bad != null) {
                bad.batch().fail(e);
            } else if (scope != null) {
                scope.doom(e);
            }
            Failures.overruleHandler(exchange, e);
        }
    }
}
