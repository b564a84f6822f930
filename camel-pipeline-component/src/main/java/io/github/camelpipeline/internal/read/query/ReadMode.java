package io.github.camelpipeline.internal.read.query;

import java.sql.SQLException;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;

/** A way to tell which rows a run has to read. */
public interface ReadMode {
    /** What the checkpoint's position means; a checkpoint made for another is refused. */
    String cursor();

    /** Whether the position outlasts a run. If not, each run starts afresh. */
    boolean remembers();

    /**
     * The rows after a position.
     *
     * @param cancelled turns true when a wait has become pointless
     */
    BatchSource open(List<String> position, BooleanSupplier cancelled) throws SQLException;

    /** Where a new checkpoint starts. */
    default List<String> firstPosition() throws SQLException {
        return List.of();
    }

    /** Tells the source that the rows with these keys have landed. It may be told more than once. */
    default void acknowledge(List<List<String>> keys) throws SQLException {}

    /** Looks for rows that the position has passed and that were never read. */
    default void reviewPassedRows(List<String> position, Observations observations) throws SQLException {}

    /** Drops what {@link #reviewPassedRows} has noted, since those rows are known to have changed. */
    default void forgetPassedRows(Observations observations) {}

    /** About how many rows lie after a position, if that is cheap to tell. */
    OptionalLong estimate(List<String> position) throws SQLException;
}
