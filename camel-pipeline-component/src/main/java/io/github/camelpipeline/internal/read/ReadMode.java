package io.github.camelpipeline.internal.read;

import java.sql.SQLException;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;

/** A way to tell which rows a run has to read. */
interface ReadMode {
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

    /** About how many rows lie after a position, if that is cheap to tell. */
    OptionalLong estimate(List<String> position) throws SQLException;
}
