package io.github.camelpipeline.openfga.internal.read;

import io.github.camelpipeline.internal.read.mirror.DeliveredRows;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Rows that follow from a store, as changes to those that were delivered. */
public interface Feed {
    /**
     * Changes, which are worked out as they are asked for.
     *
     * @param snapshot whether they come from all tuples, and not from the log
     * @param position asked for once all are read, or at any time if they come from the log
     */
    record Update(Iterator<DeliveredRows.Change> changes, boolean snapshot, Supplier<Position> position) {}

    /** What the checkpoint is for. */
    String cursor();

    List<String> columns();

    /** The columns that tell one row from another. */
    List<String> key();

    /** The values of a change's row. */
    List<@Nullable String> row(DeliveredRows.Change change);

    /** Goes on from the last update, which has been delivered. */
    Update next(DeliveredRows mirror) throws SQLException;

    /** Drops what is in memory; {@code whole} asks for a snapshot, even where the checkpoint would do. */
    void forget(boolean whole);
}
