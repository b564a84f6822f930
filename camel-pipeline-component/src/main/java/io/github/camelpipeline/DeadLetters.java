package io.github.camelpipeline;

import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.camel.error.FailedExchanges;
import java.util.List;
import org.apache.camel.Exchange;

/** Makes dead letters from a failed exchange, for error handlers that keep them in a way of their own. */
public final class DeadLetters {
    private DeadLetters() {}

    /** The letters for an exchange that is in an error handler: one for a bad row, or one for each row of a batch. */
    public static List<DeadLetter> from(Exchange exchange, String name) {
        return FailedExchanges.letters(exchange, name);
    }
}
