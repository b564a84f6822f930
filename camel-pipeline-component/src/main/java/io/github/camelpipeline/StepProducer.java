package io.github.camelpipeline;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.github.camelpipeline.internal.database.SetupException;
import io.github.camelpipeline.internal.step.Guard;
import io.github.camelpipeline.internal.step.RowStep;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.rows.Rows;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeoutException;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.support.DefaultProducer;
import org.jspecify.annotations.Nullable;

/** Runs a step on each exchange's rows, and leaves its result as the body. */
final class StepProducer extends DefaultProducer {
    private final StepEndpoint endpoint;
    private final RowErrors errors;
    private final Threads threads;
    private StepEndpoint.@Nullable Compiled compiled;

    StepProducer(StepEndpoint endpoint) {
        super(endpoint);
        this.endpoint = endpoint;
        this.errors = new RowErrors(endpoint.getErrorOptions());
        this.threads = new Threads(endpoint.getCamelContext(), "PipelineStep");
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
// That component watches the error handlers and the callers of Kamelets.
endpoint.getCamelContext().getComponent("pipeline");
        compiled = endpoint.compile(threads);
    }

    @Override
    protected void doStop() throws Exception {
        threads.close();
        super.doStop();
    }

    @Override
    public void process(Exchange exchange) throws Exception {
        Message message = exchange.getMessage();
        try {
            Rows rows = WriterBody.of(message, Set.of()).rows();
            RowStep step = requireNonNull(compiled).on(exchange, new Surroundings(Scopes.of(exchange)));
            RowErrors.Result result = errors.run(exchange, Scopes.of(exchange), endpoint.getName(), rows, step);
            message.setBody(result.rows());
            message.setHeader(PipelineConstants.REJECTED, result.rejected());
            message.setHeader(PipelineConstants.DROPPED, result.dropped());
        } catch (RowErrors.Decided e) {
            Failures.bypassHandler(exchange, explained(e.failure()));
        } catch (SQLException | SetupException | OutageException | CancellationException e) {
            Failures.failBatch(exchange, explained(e));
        }
    }

    private Exception explained(Exception failure) {
        return endpoint.databases().isEmpty()
                ? failure
                : Failures.explain(failure, endpoint.databases(), "look up " + endpoint.getName());
    }

    private final class Surroundings implements Guard {
        private final @Nullable BatchScope scope;

        Surroundings(@Nullable BatchScope scope) {
            this.scope = scope;
        }

        @Override
        public void requireWanted() {
            BatchScope.requireWanted(scope);
        }

        @Override
        public void requireRowsFault(Exception failure) {
            boolean outage = Failures.isOutage(failure, List.of());
            for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
                outage |= cause instanceof TimeoutException
                        || cause instanceof InterruptedException
                        || cause instanceof java.net.SocketException
                        || (endpoint.callsOut()
                                && cause instanceof IOException
                                && !(cause instanceof JsonProcessingException));
            }
            if (outage) {
                throw new OutageException("Step " + endpoint.getName() + " cannot go on: " + failure, failure);
            }
        }
    }
}
