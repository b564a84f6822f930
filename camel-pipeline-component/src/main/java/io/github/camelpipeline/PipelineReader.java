package io.github.camelpipeline;

import java.time.Duration;
import java.util.Optional;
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

    /** How long ago the last run began that read to the end. What the source had by then has been delivered. */
    Duration lag();

    /** How long it has waited, in all, for the source's open transactions. */
    Duration heldBack();

    /** What it is waiting out, or what its last run failed with. */
    Optional<Throwable> problem();

    /** About how many rows are still to be read, if the database can tell cheaply. This asks the database. */
    OptionalLong estimateRows();
}
