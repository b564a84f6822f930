package io.github.camelpipeline.internal.camel.outcome;

import io.github.camelpipeline.internal.batch.SourceTable;
import io.github.camelpipeline.internal.deadletter.Replay;
import io.github.camelpipeline.internal.deadletter.ReplaySource;
import io.github.camelpipeline.internal.transaction.BatchScope;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** What an exchange knows of its batch. */
public final class Scopes {
    private static final String SCOPE = "CamelPipelineScope";
    private static final String STORED = "CamelPipelineStored";

    private Scopes() {}

    /** The scope that the exchange's steps work in; null outside any batch. */
    public static @Nullable BatchScope of(Exchange exchange) {
        Frame frame = Frame.current(exchange);
        BatchScope scope = frame == null ? null : frame.scope();
        return scope == null && exchange.getProperty(SCOPE) instanceof BatchScope copied ? copied : scope;
    }

    /** Shows the scope among the properties too, so that a new exchange joins the batch if it is given them. */
    static void show(Exchange exchange, @Nullable BatchScope scope) {
        exchange.setProperty(SCOPE, scope);
    }

    /** The table that the exchange's batch was read from, if any. */
    public static @Nullable SourceTable sourceTable(Exchange exchange) {
        return exchange.getProperty(SourceTable.PROPERTY) instanceof SourceTable table ? table : null;
    }

    /** The replay that the exchange belongs to, if any. */
    public static @Nullable Replay replay(Exchange exchange) {
        return exchange.getProperty(ReplaySource.PROPERTY) instanceof Replay replay ? replay : null;
    }

    /** Notes that the exchange's rows are kept as dead letters. */
    public static void markStored(Exchange exchange) {
        exchange.setProperty(STORED, true);
    }

    static boolean isStored(Exchange exchange) {
        return exchange.getProperty(STORED) != null;
    }
}
