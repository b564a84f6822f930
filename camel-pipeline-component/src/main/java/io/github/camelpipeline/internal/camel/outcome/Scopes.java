package io.github.camelpipeline.internal.camel.outcome;

import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.deadletter.Replay;
import io.github.camelpipeline.internal.deadletter.ReplaySource;
import io.github.camelpipeline.internal.transaction.BatchScope;
import java.util.List;
import org.apache.camel.Exchange;
import org.apache.camel.RollbackExchangeException;
import org.jspecify.annotations.Nullable;

/** Carries a batch's transaction on its exchange, and judges whether it may commit. */
public final class Scopes {
    private static final String PROPERTY = "CamelPipelineScope";

    private static final String STORED = "CamelPipelineStored";

    private Scopes() {}

    /** Notes that the exchange's rows are kept as dead letters. */
    public static void markStored(Exchange exchange) {
        exchange.setProperty(STORED, true);
    }

    public static @Nullable BatchScope of(Exchange exchange) {
        return exchange.getProperty(PROPERTY) instanceof BatchScope scope ? scope : null;
    }

    /** Throws why the exchange's scope must not commit, if there is a reason. */
    public static void requireSuccess(Exchange exchange, BatchScope scope, List<Database> databases) throws Exception {
        Exception failure = exchange.getException() instanceof OutageException outage
                ? outage
                : scope.rollbackCause().orElse(exchange.getException());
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
            boolean dropsLetters = Scopes.replay(exchange) != null && exchange.getProperty(STORED) == null;
            if (dropsLetters || ExchangeFailures.isOutage(caught, databases)) {
                throw caught;
            }
        }
    }

    public static void set(Exchange exchange, @Nullable BatchScope scope) {
        exchange.setProperty(PROPERTY, scope);
    }

    /** The replay that the exchange belongs to, if any. */
    public static @Nullable Replay replay(Exchange exchange) {
        return exchange.getProperty(ReplaySource.PROPERTY) instanceof Replay replay ? replay : null;
    }
}
