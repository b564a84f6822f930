package io.github.camelpipeline.internal.camel.observe;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.MessageHistory;

/** When an exchange's rows were read, and which steps they have passed. */
public final class Trail {
    private static final String READ_AT = "CamelPipelineReadAt";
    private static final String STEPS = "CamelPipelineSteps";

    private Trail() {}

    /** Notes the time on the exchange, so that those split from it have it too. */
    public static void start(Exchange exchange) {
        exchange.setProperty(READ_AT, readAt(exchange));
    }

    public static Instant readAt(Exchange exchange) {
        return exchange.getProperty(READ_AT) instanceof Instant at
                ? at
                : Instant.ofEpochMilli(exchange.getClock().getCreated());
    }

    public static void pass(Exchange exchange, String step) {
        exchange.setProperty(
                STEPS, Stream.concat(own(exchange), Stream.of(step)).toList());
    }

    /** All steps before this one if Camel keeps a message history, and else those of this library. */
    public static List<String> before(Exchange exchange, String step) {
        if (exchange.getProperty(Exchange.MESSAGE_HISTORY) instanceof List<?> history) {
            return history.stream()
                    .map(entry -> ((MessageHistory) entry).getNode().getId())
                    .takeWhile(id -> !step.equals(id))
                    .toList();
        }
        return own(exchange).toList();
    }

    private static Stream<String> own(Exchange exchange) {
        return exchange.getProperty(STEPS) instanceof List<?> steps
                ? steps.stream().map(String::valueOf)
                : Stream.empty();
    }
}
