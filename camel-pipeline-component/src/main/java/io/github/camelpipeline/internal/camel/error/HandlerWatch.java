package io.github.camelpipeline.internal.camel.error;

import io.github.camelpipeline.internal.batch.FirstLoad;
import io.github.camelpipeline.internal.camel.outcome.ExchangeFailures;
import io.github.camelpipeline.internal.camel.outcome.Scopes;
import io.github.camelpipeline.internal.transaction.BatchScope;
import java.util.Arrays;
import org.apache.camel.Exchange;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;

/**
 * Fails a batch when an error handler anywhere in its route, as within a split, takes an outage, or sends rows to a dead
 * letter channel that then fails. Camel reports either as success.
 */
public final class HandlerWatch extends EventNotifierSupport {
    private static final String TAKEN = "CamelPipelineTakenFailure";

    public HandlerWatch() {
        setIgnoreCamelContextEvents(true);
        setIgnoreRouteEvents(true);
        setIgnoreServiceEvents(true);
        setIgnoreStepEvents(true);
        setIgnoreExchangeCreatedEvent(true);
        setIgnoreExchangeCompletedEvent(true);
        setIgnoreExchangeSendingEvents(true);
        setIgnoreExchangeSentEvents(true);
        setIgnoreExchangeRedeliveryEvents(true);
    }

    @Override
    public void notify(CamelEvent event) {
        if (!(event instanceof CamelEvent.ExchangeFailureEvent handling)) {
            return;
        }
        Exchange exchange = handling.getExchange();
        BatchScope scope = Scopes.of(exchange);
        if (scope == null || !(exchange.getProperty(Exchange.EXCEPTION_CAUGHT) instanceof Exception caught)) {
            return;
        }
        if (event.getType() == CamelEvent.Type.ExchangeFailureHandling) {
            exchange.setProperty(TAKEN, caught);
            if (BadRow.of(exchange) == null && exchange.getProperty(FirstLoad.PROPERTY) instanceof FirstLoad load) {
                // The steps may have missed the rows of this part of a batch.
                scope.afterCommit(load::spoil);
            }
            if (ExchangeFailures.isOutage(caught, scope.database().stream().toList())) {
                scope.markRollbackOnly(caught);
            }
        } else if (BadRow.of(exchange) == null
                && Arrays.asList(caught.getSuppressed()).contains(exchange.getProperty(TAKEN))) {
            scope.markRollbackOnly(caught);
        }
    }
}
