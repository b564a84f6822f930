package io.github.camelpipeline;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.github.camelpipeline.internal.step.Guard;
import io.github.camelpipeline.internal.step.RowStep;
import io.github.camelpipeline.internal.transaction.BatchScope;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** Runs a cleanse, convert, lookup or transform step. */
final class StepProducer extends RowsProducer {
    private final StepEndpoint endpoint;

    private StepEndpoint.@Nullable Compiled compiled;

    StepProducer(StepEndpoint endpoint) {
        super(endpoint, endpoint.getName(), endpoint.getErrorOptions());
        this.endpoint = endpoint;
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        compiled = endpoint.compile(this::threads);
    }

    @Override
    protected RowStep step(Exchange exchange, @Nullable BatchScope scope) {
        return requireNonNull(compiled).on(exchange, new Surroundings(scope));
    }

    @Override
    Exception explained(Exception failure) {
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
                outage |= (cause instanceof TimeoutException && !endpoint.isTimeoutBadRow())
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
