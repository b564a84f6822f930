package io.github.camelpipeline.internal.read;

import io.github.camelpipeline.rows.Rows;
import java.util.List;

/**
 * Rows, and the position that the checkpoint takes once they have landed. There may be no rows.
 */
record Batch(Rows rows, List<String> position) {}
