package io.github.camelpipeline.internal.batch;

import io.github.camelpipeline.rows.Rows;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Work on a whole batch, in which single rows may fail. */
@FunctionalInterface
public interface RowStep {
    /**
     * What came of a batch.
     *
     * @param rows the result for each row of the input, in its place; those of failed rows mean nothing
     * @param failures in the order of their rows
     * @param kept the places of the rows that go on or have failed, in their new order; null for all
     * @param dropped how many rows were lost to a full queue
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Outcome(Rows rows, List<RowFailure> failures, int @Nullable [] kept, int dropped) {
        /** All rows go on, in their order. */
        public Outcome(Rows rows, List<RowFailure> failures) {
            this(rows, failures, null, 0);
        }

        public int[] places() {
            return kept != null ? kept : IntStream.range(0, rows.size()).toArray();
        }

        /** The rows that go on, if none has failed. */
        public Rows passed() {
            int[] order = kept;
            return order == null
                            || (order.length == rows.size()
                                    && IntStream.range(0, order.length).allMatch(at -> order[at] == at))
                    ? rows
                    : rows.select(order);
        }

        public Outcome with(Rows other) {
            return new Outcome(other, failures, kept, dropped);
        }
    }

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
