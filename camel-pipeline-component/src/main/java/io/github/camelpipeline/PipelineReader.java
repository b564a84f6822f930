package io.github.camelpipeline;

import java.util.OptionalLong;
import java.util.concurrent.CompletionStage;
import org.apache.camel.Route;

/** The consumer of a route that starts at a {@code pipeline:} endpoint, as {@link Route#getConsumer()} gives it. */
public interface PipelineReader {
    /** Whether it has no interval or schedule, and so ends by itself. */
    boolean readsOnce();

    /**
     * Completes when the reader has read once to the end or was stopped, and exceptionally when it has given up. Each
     * start of the route has its own.
     */
    CompletionStage<Void> completion();

    /** The rows of all batches that have committed since the route started. */
    long rowsCommitted();

    /** About how many rows are still to be read, if the database can tell cheaply. This asks the database. */
    OptionalLong estimateRows();
}
