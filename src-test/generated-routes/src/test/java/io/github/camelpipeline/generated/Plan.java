package io.github.camelpipeline.generated;

import io.github.camelpipeline.generated.Step.Kind;
import io.github.camelpipeline.generated.Step.Option;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * A generated route, its error handler and its input.
 *
 * @param badRows for the id of each bad row, the number of the step that refuses it
 */
record Plan(
        long seed, Start start, Handler handler, int redeliveries, Map<Integer, Integer> badRows, List<Step> steps) {
    static final int BATCH_SIZE = 4;
    static final int ROWS = 2 * BATCH_SIZE;

    enum Start {
        READER,
        /** The policy {@code pipelineTransaction}, in the route that has the steps. */
        TRANSACTION,
        /** The same policy, in a route without an error handler that calls the steps. */
        CALLERS_TRANSACTION
    }

    enum Handler {
        NONE,
        LETTERS_FOR_BAD_ROWS,
        SKIP_BAD_ROWS,
        CONTINUE_BAD_ROWS,
        LETTERS_FOR_ALL,
        SKIP_ALL,
        DEAD_LETTER_CHANNEL;

        boolean takesAll() {
            return this == LETTERS_FOR_ALL || this == SKIP_ALL || this == DEAD_LETTER_CHANNEL;
        }
    }

    /** The batch that a row is in, from 0. */
    static int batchOf(int row) {
        return (row - 1) / BATCH_SIZE;
    }

    boolean any(Predicate<Step> test) {
        return Step.flatten(steps).anyMatch(test);
    }

    List<Integer> tables() {
        return Step.flatten(steps).filter(Step::writes).map(Step::number).toList();
    }

    /** Enough for each fault to fail a batch, and a few more. */
    int retries() {
        return 2 + (int) Step.flatten(steps).filter(step -> step.row() != 0).count();
    }

    /** Whether nothing stands in the way that a handler or a repeat does not get past. */
    boolean mustFinish(boolean ddlCommits) {
        return (badRows.isEmpty() || handler != Handler.NONE)
                && !any(step -> step.has(Option.ALWAYS))
                && !any(step -> step.has(Option.OPENS_EARLY) && step.branches().size() == 1)
                && !(ddlCommits && any(step -> step.kind() == Kind.DDL));
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("seed %d: %s, handler %s, %d redeliveries, bad rows and their steps %s%n"
                .formatted(seed, start, handler, redeliveries, badRows));
        steps.forEach(step -> step.print(text, "  "));
        return text.toString();
    }
}
