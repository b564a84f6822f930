package io.github.camelpipeline.internal.step;

import io.github.camelpipeline.rows.Rows;
import java.util.List;

/** Work on a whole batch, in which single rows may fail. */
@FunctionalInterface
public interface RowStep {
    /**
     * What came of a batch.
     *
     * @param rows the result for each row of the input, in its place; those of failed rows mean nothing
     * @param failures in the order of their rows
     */
    record Outcome(Rows rows, List<RowFailure> failures) {}

    /**
     * Works on the rows. An exception fails them all.
     *
     * @param tolerated with more failures than this the batch is lost anyway, so the step may stop there
     */
    Outcome apply(Rows rows, int tolerated) throws Exception;

    /** Works on one row again, which failed at this place in the batch. */
    default Outcome retry(Rows row, int place) throws Exception {
        return apply(row, 1);
    }
}
