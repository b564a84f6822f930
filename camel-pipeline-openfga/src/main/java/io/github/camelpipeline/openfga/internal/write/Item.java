package io.github.camelpipeline.openfga.internal.write;

import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.openfga.internal.server.Condition;
import io.github.camelpipeline.openfga.internal.server.StoredTuple;
import java.util.Optional;

/**
 * One row's work.
 *
 * @param saysName whether the row has a condition_name, be it NULL
 * @param saysContext the same for condition_context
 */
record Item(int row, StoredTuple wanted, boolean present, boolean saysName, boolean saysContext) {
    static Item delete(int row, Tuple tuple) {
        return new Item(row, new StoredTuple(tuple, null), false, false, false);
    }

    Tuple tuple() {
        return wanted.tuple();
    }

    boolean isDone(Optional<StoredTuple> stored) {
        return present ? stored.equals(Optional.of(wanted)) : stored.isEmpty();
    }

    /** A row may change a stored condition only in what it speaks of. */
    boolean mayReplace(StoredTuple stored) {
        Condition old = stored.condition();
        return saysName && (saysContext || wanted.condition() == null || old == null || old.context() == null);
    }
}
