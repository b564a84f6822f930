package io.github.camelpipeline.internal.camel.producer;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.internal.batch.RowStep;
import io.github.camelpipeline.internal.camel.outcome.ExchangeFailures;
import io.github.camelpipeline.internal.step.Guard;
import io.github.camelpipeline.internal.transaction.BatchScope;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** Runs a cleanse, convert, lookup or transform step. */
public final class StepProducer extends RowStepProducer {
    private final StepSettings settings;

    private @Nullable CompiledStep compiled;

    public StepProducer(Endpoint endpoint, StepSettings settings) {
        super(endpoint, settings.name(), settings.errors());
        this.settings = settings;
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        compiled = settings.compiler().compile(this::threads);
    }

    @Override
    protected RowStep step(Exchange exchange, @Nullable BatchScope scope) {
        return requireNonNull(compiled).on(exchange, new Surroundings(scope));
    }

    @Override
    Exception explained(Exception failure) {
        return settings.databases().get().isEmpty()
                ? failure
                : ExchangeFailures.explain(failure, settings.databases().get(), "look up " + settings.name());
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
            boolean outage = ExchangeFailures.isOutage(failure, List.of());
            for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
                outage |= (cause instanceof TimeoutException && !settings.timeoutIsBadRow())
                        || cause instanceof InterruptedException
                        || cause instanceof java.net.SocketException
                        || (settings.callsOut()
                                && cause instanceof IOException
                                && !(cause instanceof JsonProcessingException));
            }
            if (outage) {
                throw new OutageException("Step " + settings.name() + " cannot go on: " + failure, failure);
            }
        }
    }
}
