package io.github.camelpipeline.internal.batch;

import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.rows.Rows;
import java.sql.SQLException;
import java.util.List;

/**
 * Rows, and what the checkpoint becomes once they have landed. There may be no rows.
 *
 * @param pending the keys, as text, of the rows that the source must then be told of
 * @param effect what else is stored with the checkpoint
 */
public record Batch(Rows rows, List<String> position, List<List<String>> pending, Effect effect) {
    /** Work that belongs to the batch's transaction, done before its rows are delivered. */
    @FunctionalInterface
    public interface Effect {
        void applyIn(BatchScope scope) throws SQLException;
    }

    public Batch(Rows rows, List<String> position) {
        this(rows, position, List.of(), scope -> {});
    }
}
