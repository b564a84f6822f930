package io.github.camelpipeline.internal.camel.producer;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.camel.error.BadRow;
import io.github.camelpipeline.internal.camel.error.FailedExchanges;
import io.github.camelpipeline.internal.camel.outcome.ExchangeFailures;
import io.github.camelpipeline.internal.camel.outcome.Scopes;
import io.github.camelpipeline.internal.deadletter.DeadLetterSink;
import io.github.camelpipeline.internal.transaction.BatchScope;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.support.DefaultProducer;
import org.jspecify.annotations.Nullable;

/** Stores a failed exchange's rows. If it cannot, the batch fails, whatever the error handler says. */
public final class DeadLetterProducer extends DefaultProducer {
    private final String queue;
    private final Callable<DeadLetterSink> opener;
    private @Nullable DeadLetterSink sink;

    public DeadLetterProducer(Endpoint endpoint, String queue, Callable<DeadLetterSink> opener) {
        super(endpoint);
        this.queue = queue;
        this.opener = opener;
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        sink = opener.call();
    }

    @Override
    public void process(Exchange exchange) {
        DeadLetterSink store = requireNonNull(sink);
        BadRow bad = BadRow.of(exchange);
        BatchScope scope = Scopes.of(exchange);
        try {
            // Another component's step may have met the outage, and the error handler sent its batch here.
            if (exchange.getProperty(Exchange.EXCEPTION_CAUGHT) instanceof Exception caught
                    && ExchangeFailures.isOutage(
                            caught, store.database().stream().toList())) {
                throw caught;
            }
            BatchScope.requireWanted(scope);
            List<DeadLetter> letters = FailedExchanges.letters(exchange, queue);
            if (bad != null && bad.batch().add(store, letters.get(0))) {
                bad.markStored();
            } else {
                // A file cannot wait for a commit that has begun. A table waits, and is refused after a rollback.
                boolean alone =
                        scope != null && scope.isFinished() && store.database().isEmpty();
                FailedExchanges.store(exchange.getContext(), store, letters, alone ? null : scope);
                Scopes.markStored(exchange);
            }
        } catch (Exception e) {
            if (bad != null) {
                bad.batch().fail(e);
            } else if (scope != null) {
                scope.markRollbackOnly(e);
            }
            ExchangeFailures.overruleHandler(exchange, e);
        }
    }
}
