package io.github.camelpipeline;

import io.github.camelpipeline.internal.transaction.BatchScope;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** Carries a batch's transaction on its exchange. */
final class Scopes {
    private static final String PROPERTY = "CamelPipelineScope";

    private Scopes() {}

    static @Nullable BatchScope of(Exchange exchange) {
        return exchange.getProperty(PROPERTY) instanceof BatchScope scope ? scope : null;
    }

    static void set(Exchange exchange, BatchScope scope) {
        exchange.setProperty(PROPERTY, scope);
    }
}
