package io.github.camelpipeline.internal.batch;

import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.rows.Rows;
import java.util.List;
import java.util.Map;

/** Where a pass sends its rows. */
public interface Destination {
    /** Whether the pass may take another batch. */
    boolean isOpen();

    /** Does the batch's work, in its scope and with these exchange properties. Returning means that it may commit. */
    void deliver(Rows rows, BatchScope scope, Map<String, Object> properties) throws Exception;

    /** The tables to which the rows might go, as far as their writers have started. */
    default List<WrittenTable> runningWriters() {
        return List.of();
    }

    /** Whether the rows meet no code of the user's, so that nobody can tell how large a batch is or when it begins. */
    default boolean hasOnlyOwnSteps() {
        return false;
    }

    /** Learns that someone else has moved the checkpoint. */
    default void missed() {}

    /** Learns that a batch has committed. */
    void committed(int rows);
}
