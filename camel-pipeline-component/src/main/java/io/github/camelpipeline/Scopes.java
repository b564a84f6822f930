package io.github.camelpipeline;

import io.github.camelpipeline.internal.database.Database;
import io.github.camelpipeline.internal.transaction.BatchScope;
import java.util.List;
import org.apache.camel.Exchange;
import org.apache.camel.RollbackExchangeException;
import org.jspecify.annotations.Nullable;

/** Carries a batch's transaction on its exchange, and judges whether it may commit. */
final class Scopes {
    private static final String PROPERTY = "CamelPipelineScope";

    private static final String STORED = "CamelPipelineStored";

    private Scopes() {}

    /** Notes that the exchange's rows are kept as dead letters. */
    static void markStored(Exchange exchange) {
        exchange.setProperty(STORED, true);
    }

    static @Nullable BatchScope of(Exchange exchange) {
        return exchange.getProperty(PROPERTY) instanceof BatchScope scope ? scope : null;
    }

    /** Throws why the exchange's scope must not commit, if there is a reason. */
    static void requireSuccess(Exchange exchange, BatchScope scope, List<Database> databases) throws Exception {
        Exception failure = exchange.getException() instanceof OutageException outage
                ? outage
                : scope.doom().orElse(exchange.getException());
        if (failure != null) {
            throw failure;
        }
        if (exchange.isRollbackOnly() || exchange.isRollbackOnlyLast()) {
            throw new RollbackExchangeException(exchange);
        }
        boolean handled = exchange.getExchangeExtension().isErrorHandlerHandledSet()
                && exchange.getExchangeExtension().isErrorHandlerHandled();
        if (handled && exchange.getProperty(Exchange.EXCEPTION_CAUGHT) instanceof Exception caught) {
            // An error handler took the whole batch. That is not for outages, nor for letters that would then count as
            // replayed.
            boolean dropsLetters = DeadLetters.replay(exchange) != null && exchange.getProperty(STORED) == null;
            if (dropsLetters || Failures.isOutage(caught, databases)) {
                throw caught;
            }
        }
    }

    static void set(Exchange exchange, @Nullable BatchScope scope) {
        exchange.setProperty(PROPERTY, scope);
    }
}
