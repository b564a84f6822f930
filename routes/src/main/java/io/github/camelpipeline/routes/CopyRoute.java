package io.github.camelpipeline.routes;

import io.github.camelpipeline.PipelineEndpoint;
import io.github.camelpipeline.internal.database.SetupException;
import java.util.concurrent.CompletableFuture;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.spi.ExceptionHandler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The route that every copy runs: a reader, a writer, and what becomes of a failure. */
final class CopyRoute extends RouteBuilder {
    private static final Logger LOG = LoggerFactory.getLogger(CopyRoute.class);

    private final PipelineEndpoint reader;
    private final PipelineEndpoint writer;
    private final CompletableFuture<Throwable> fatal;

    CopyRoute(PipelineEndpoint reader, PipelineEndpoint writer, CompletableFuture<Throwable> fatal) {
        this.reader = reader;
        this.writer = writer;
        this.fatal = fatal;
    }

    @Override
    public void configure() {
        // The reader hears of every failure, so the error handler would only say it twice.
        errorHandler(defaultErrorHandler().logExhausted(false));
        reader.setExceptionHandler(new FailedPoll());
        from(reader).routeId("copy").to(writer);
    }

    private final class FailedPoll implements ExceptionHandler {
        @Override
        public void handleException(Throwable failure) {
            if (reader.getReaderOptions().getRepeatInterval() == null
                    || failure instanceof SetupException
                    || failure instanceof Error) {
                fatal.complete(failure);
            } else {
                LOG.warn("Copying {} failed and will be tried again", reader.getTable(), failure);
            }
        }

        @Override
        public void handleException(String message, Throwable failure) {
            handleException(failure);
        }

        @Override
        public void handleException(String message, Exchange exchange, Throwable failure) {
            handleException(failure);
        }
    }
}
