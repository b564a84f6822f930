package io.github.camelpipeline.openfga.internal;

import io.github.camelpipeline.internal.read.mirror.DeliveredRows;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Rows that follow from a store, as changes to those that were delivered. */
public interface Feed {
    /**
     * Changes, which are worked out as they are asked for.
     *
     * @param watermark asked for once all are read
     */
    record Update(Iterator<DeliveredRows.Change> changes, Supplier<Instant> watermark) {}

    /** What the checkpoint is for. */
    String cursor();

    List<String> columns();

    /** The values of a change's row. */
    List<@Nullable String> row(DeliveredRows.Change change);

    /** Goes on from the last update, which has been delivered. */
    Update next(DeliveredRows mirror) throws SQLException;

    /** Drops what is in memory; {@code whole} asks for a snapshot, even where the checkpoint would do. */
    void forget(boolean whole);
}
