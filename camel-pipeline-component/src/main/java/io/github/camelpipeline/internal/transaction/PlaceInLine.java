package io.github.camelpipeline.internal.transaction;

/** The place of one batch among batches that load side by side and commit in order. */
public interface PlaceInLine {
    /** Whether an earlier batch has not committed yet, so that this one cannot see its rows. */
    default boolean isAhead() {
        return false;
    }

    /**
     * Waits until all earlier batches have committed.
     *
     * @throws CancellationException if this batch must roll back, to be sent again alone
     */
    default void awaitEarlierBatches() {}

    /**
     * Keeps the reader to one batch at a time from now on.
     *
     * @throws CancellationException if this batch has company, and so must roll back, to be sent again alone
     */
    void requireOrder();
}
