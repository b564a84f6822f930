package io.github.camelpipeline.internal.camel.outcome;

import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.internal.database.Errors;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.transaction.TransactionLost;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePropertyKey;
import org.apache.camel.RollbackExchangeException;
import org.jspecify.annotations.Nullable;

/** Fails exchanges in ways that no error handler can turn into lost rows. */
public final class ExchangeFailures {
    private ExchangeFailures() {}

    /** Fails the exchange past the route's error handler. A doCatch or a circuit breaker's fallback still sees it. */
    public static void bypassHandler(Exchange exchange, Exception failure) {
        exchange.setException(failure);
        exchange.getExchangeExtension().setRedeliveryExhausted(true);
    }

    /** No row is at fault. Within a reader's batch, a handler that took this would move the checkpoint past all. */
    public static void failBatch(Exchange exchange, Exception failure) throws Exception {
        if (!(failure instanceof OutageException)
                && !(failure instanceof UncheckedIOException)
                && Scopes.of(exchange) == null) {
            throw failure;
        }
        bypassHandler(exchange, failure);
    }

    /** Fails the exchange from within an error handler's own steps, where a dead letter channel swallows exceptions. */
    public static void overruleHandler(Exchange exchange, Exception failure) {
        if (exchange.getProperty(Exchange.FATAL_FALLBACK_ERROR_HANDLER) instanceof Collection<?> handlers
                && !handlers.isEmpty()) {
            // The handler takes this as a decision already made, and puts the exception back on the exchange.
            exchange.setProperty(Exchange.EXCEPTION_CAUGHT, failure);
            exchange.getExchangeExtension().setErrorHandlerHandled(false);
            exchange.setRouteStop(true);
        } else {
            bypassHandler(exchange, failure);
        }
    }

    /** A database's failure as an {@link OutageException} if it is one, and in any case without row values. */
    public static Exception explain(Exception failure, Database database, String work) {
        if (!(failure instanceof SQLException error)) {
            return failure;
        }
        if (TransactionLost.caused(error)) {
            return new OutageException("Cannot " + work + ": " + error.getMessage(), error);
        }
        Errors errors = database.errors();
        SQLException root = errors.root(error);
        // A pool's own message only says that it gave up.
        String reason = errors.withoutValues(root.getCause() instanceof SQLException cause ? cause : root);
        SQLException plain =
                new SQLException("Cannot " + work + ": " + reason, root.getSQLState(), root.getErrorCode());
        plain.setStackTrace(error.getStackTrace());
        return errors.classify(error) == Errors.Kind.OUTAGE
                ? new OutageException(String.valueOf(plain.getMessage()), plain)
                : plain;
    }

    /** As for one database, where any of several may have failed. */
    public static Exception explain(Exception failure, List<Database> databases, String work) {
        Database knowing = databases.stream()
                .filter(database -> database.errors().classify(failure) == Errors.Kind.OUTAGE)
                .findFirst()
                .orElse(databases.get(databases.size() - 1));
        return explain(failure, knowing, work);
    }

    /** Whether a failure is an outage of one of these databases, or of any by the standard's SQL states. */
    public static boolean isOutage(Throwable failure, List<Database> databases) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof OutageException) {
                return true;
            }
        }
        return Stream.concat(databases.stream().map(Database::errors), Stream.of(new Errors()))
                .anyMatch(errors -> errors.classify(failure) == Errors.Kind.OUTAGE);
    }

    /** What the exchange has failed with; null if it has not. */
    public static @Nullable Exception of(Exchange exchange) {
        return exchange.getException() == null && (exchange.isRollbackOnly() || exchange.isRollbackOnlyLast())
                ? new RollbackExchangeException(exchange)
                : exchange.getException();
    }

    /** Whether an error handler has taken the exchange, and ended its way. */
    static boolean isHandled(Exchange exchange) {
        return Boolean.TRUE.equals(exchange.getExchangeExtension().getErrorHandlerHandled());
    }

    /** Whether a handler has seen this failure and cleared it. One that passes it on marks the exchange as not handled. */
    static boolean wasTaken(Exchange exchange, Exception failure) {
        return of(exchange) == null
                && failure.equals(exchange.getProperty(ExchangePropertyKey.EXCEPTION_CAUGHT))
                && !Boolean.FALSE.equals(exchange.getExchangeExtension().getErrorHandlerHandled());
    }
}
