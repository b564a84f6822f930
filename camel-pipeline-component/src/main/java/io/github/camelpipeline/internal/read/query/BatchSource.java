package io.github.camelpipeline.internal.read.query;

import io.github.camelpipeline.internal.batch.Batch;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** The batches of one run. One thread at a time uses it. */
public interface BatchSource extends AutoCloseable {
    /** The next batch, or null at the end of the run. */
    @Nullable
    Batch next() throws SQLException, InterruptedException;

    /** Whether all rows that are still to come have been committed already. Any thread may ask. */
    default boolean isSettled() {
        return false;
    }

    @Override
    default void close() {}
}
