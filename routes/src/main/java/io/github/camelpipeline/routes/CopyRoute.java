package io.github.camelpipeline.routes;

import io.github.camelpipeline.DeadLetterEndpoint;
import io.github.camelpipeline.ReadingEndpoint;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.options.Recovery;
import javax.sql.DataSource;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.spi.ExceptionHandler;
import org.jspecify.annotations.Nullable;
import org.slf4j.helpers.NOPLogger;

/** The route of every copy and replay: a reader, a writer, and what becomes of a failure. */
final class CopyRoute extends RouteBuilder {
    private final String id;
    private final Endpoint reader;
    private final Endpoint writer;
    private final @Nullable Endpoint deadLetters;

    CopyRoute(String id, Endpoint reader, Endpoint writer, @Nullable Endpoint deadLetters) {
        this.id = id;
        this.reader = reader;
        this.writer = writer;
        this.deadLetters = deadLetters;
    }

    /** A queue in the default table. Its name does not pass through a URI, so it may hold any character. */
    static DeadLetterEndpoint letters(CamelContext context, DataSource database, String name) throws Exception {
        DeadLetterEndpoint letters = (DeadLetterEndpoint)
                context.getComponent("pipeline-dead-letter").createEndpoint("pipeline-dead-letter:letters");
        letters.setName(name);
        letters.getDatabaseOptions().setDataSource(database);
        return letters;
    }

    @Override
    public void configure() {
        // The job reports the failure that ends it, so Camel would only say it twice more.
        errorHandler(defaultErrorHandler().logExhausted(false).log(NOPLogger.NOP_LOGGER));
        if (reader instanceof ReadingEndpoint table) {
            table.setExceptionHandler(new LeftToJob());
            if (table.getRecoveryOptions().getOnFailure() == null) {
                table.getRecoveryOptions().setOnFailure(Recovery.FAIL);
            }
        }
        if (deadLetters != null) {
            onException(RowException.class).handled(true).to(deadLetters);
        }
        Tally tally = getContext().getManagementStrategy().getEventNotifiers().stream()
                .filter(Tally.class::isInstance)
                .map(Tally.class::cast)
                .findFirst()
                .orElseThrow();
        from(reader).routeId(id).to(writer).id("write").process(tally::written);
    }

    private static final class LeftToJob implements ExceptionHandler {
        @Override
        public void handleException(Throwable failure) {}

        @Override
        public void handleException(String message, Throwable failure) {}

        @Override
        public void handleException(String message, Exchange exchange, Throwable failure) {}
    }
}
