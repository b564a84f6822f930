package io.github.camelpipeline.internal.read;

import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.transaction.Checkpoint;
import io.github.camelpipeline.rows.Rows;

/** Where a run sends its rows. */
public interface Destination {
    /** Whether the run may take another batch. */
    boolean isOpen();

    /** Does the batch's work, in its scope. Returning means that the batch may commit. */
    void deliver(Rows rows, BatchScope scope) throws Exception;

    /** Learns that a batch has committed, and the checkpoint with it. */
    void committed(int rows, Checkpoint checkpoint);
}
