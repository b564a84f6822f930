package io.github.camelpipeline;

import io.github.camelpipeline.internal.camel.outcome.BatchOutcome;
import io.github.camelpipeline.internal.camel.outcome.ExchangeFailures;
import io.github.camelpipeline.internal.camel.outcome.RouteWatch;
import io.github.camelpipeline.internal.camel.outcome.Scopes;
import io.github.camelpipeline.internal.camel.producer.FileBatches;
import io.github.camelpipeline.internal.file.RowFile;
import io.github.camelpipeline.internal.transaction.BatchScope;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.apache.camel.Exchange;
import org.apache.camel.NamedNode;
import org.apache.camel.Processor;
import org.apache.camel.Route;
import org.apache.camel.spi.Policy;
import org.apache.camel.support.processor.DelegateProcessor;
import org.jspecify.annotations.Nullable;

/**
 * Gives the steps within it one transaction, on the first database that one of them uses. It is in the registry as
 * {@code pipelineTransaction}.
 */
public final class PipelineTransaction implements Policy {
    /** The policy's name in the registry. */
    public static final String NAME = "pipelineTransaction";

    /** The exchange property that gives one exchange a timeout of its own, as a {@link Duration}. */
    public static final String TIMEOUT = "CamelPipelineTimeout";

    private final Map<BatchScope, Exchange> underWay = new ConcurrentHashMap<>();
    private @Nullable Duration timeout;

    public @Nullable Duration getTimeout() {
        return timeout;
    }

    /** An exchange that is still within the policy after this time is cancelled. */
    public void setTimeout(@Nullable Duration timeout) {
        this.timeout = timeout;
    }

    /** Cancels the exchanges that are now within the policy. They fail at their next row or step of this library, and roll back. */
    public void cancel() {
        cancel(exchange -> true);
    }

    /** Cancels some of them. */
    public void cancel(java.util.function.Predicate<Exchange> which) {
        underWay.forEach((scope, exchange) -> {
            if (which.test(exchange)) {
                scope.markRollbackOnly(new CancellationException("The batch was cancelled"));
            }
        });
    }

    /** Fails an exchange that has been cancelled. With {@code intercept()}, that happens before a step of any kind. */
    public void check(Exchange exchange) {
        try {
            BatchScope.requireWanted(Scopes.of(exchange));
        } catch (CancellationException e) {
            ExchangeFailures.bypassHandler(exchange, e);
        }
    }

    @Override
    public void beforeWrap(Route route, NamedNode definition) {}

    @Override
    public Processor wrap(Route route, Processor steps) {
        RouteWatch.of(route.getCamelContext());
        return new DelegateProcessor(steps) {
            @Override
            protected void processNext(Exchange exchange) {
                run(exchange, steps);
            }
        };
    }

    private void run(Exchange exchange, Processor steps) {
        BatchScope scope = BatchScope.onFirstDatabase(Scopes.of(exchange));
        underWay.put(scope, exchange);
        CompletableFuture<Void> end = new CompletableFuture<>();
        Duration limit = exchange.getProperty(TIMEOUT, timeout, Duration.class);
        if (limit != null) {
            end.orTimeout(limit.toMillis(), TimeUnit.MILLISECONDS).exceptionally(late -> {
                scope.markRollbackOnly(new CancellationException(
                        "The batch took longer than its timeout of " + limit.toMillis() + " ms"));
                return null;
            });
        }
        try (scope;
                BatchOutcome outcome = BatchOutcome.begin(exchange, scope, List.of())) {
            steps.process(exchange);
            outcome.requireCommittable();
            RowFile file = FileBatches.fileOf(exchange);
            // The steps before the writer have stored a repeated file's dead letters once more.
            if (file == null || !file.isOnlyRepeated()) {
                scope.commit();
            }
        } catch (Exception e) {
            if (e instanceof CancellationException
                    || e instanceof SetupException
                    || (exchange.getException() == null && !exchange.isRollbackOnly())) {
                exchange.getExchangeExtension().setErrorHandlerHandled(false);
                ExchangeFailures.bypassHandler(
                        exchange,
                        scope.database()
                                .map(database -> ExchangeFailures.explain(e, database, "commit"))
                                .orElse(e));
            }
        } finally {

            end.complete(null);
            underWay.remove(scope);
        }
    }
}
