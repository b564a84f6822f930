package io.github.camelpipeline;

import io.github.camelpipeline.internal.transaction.BatchScope;
import org.apache.camel.Exchange;
import org.apache.camel.NamedNode;
import org.apache.camel.Processor;
import org.apache.camel.Route;
import org.apache.camel.spi.Policy;
import org.apache.camel.support.processor.DelegateProcessor;

/**
 * Gives the steps within it one transaction, on the first database that one of them uses. It is in the registry as
 * {@code pipelineTransaction}.
 */
public final class PipelineTransaction implements Policy {
    /** The policy's name in the registry. */
    public static final String NAME = "pipelineTransaction";

    @Override
    public void beforeWrap(Route route, NamedNode definition) {}

    @Override
    public Processor wrap(Route route, Processor steps) {
        return new DelegateProcessor(steps) {
            @Override
            protected void processNext(Exchange exchange) {
                run(exchange, steps);
            }
        };
    }

    private static void run(Exchange exchange, Processor steps) {
        BatchScope around = Scopes.of(exchange);
        BatchScope scope = BatchScope.onFirstDatabase(around);
        try (scope) {
            Scopes.set(exchange, scope);
            steps.process(exchange);
            Scopes.requireSuccess(exchange, scope, scope.database().stream().toList());
            scope.commit();
        } catch (Exception e) {
            if (exchange.getException() == null && !exchange.isRollbackOnly()) {
                exchange.getExchangeExtension().setErrorHandlerHandled(false);
                Failures.bypassHandler(
                        exchange,
                        scope.database()
                                .map(database -> Failures.explain(e, database, "commit"))
                                .orElse(e));
            }
        } finally {
            Scopes.set(exchange, around);
        }
    }
}
