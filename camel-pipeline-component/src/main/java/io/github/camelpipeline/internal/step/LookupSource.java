package io.github.camelpipeline.internal.step;

import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.Column;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a lookup finds its values. A key is a value, or a list of values if it has several columns. */
public interface LookupSource {
    /** The columns that a match adds, as far as they are known before any is found. */
    List<Column> columns();

    /**
     * The answer for each key, in their order: null for a miss, the values to add, an exception that makes the key's rows bad, or
     * {@link #UNASKED}.
     */
    Answers find(List<Object> keys, @Nullable BatchScope scope, Guard guard) throws Exception;

    /** Whether it sees what the scope has not committed. */
    default boolean readsWithin(BatchScope scope) {
        return false;
    }

    /** Lets go of what it has loaded. */
    default void forget() {}

    /** What a full queue left unasked. */
    Object UNASKED = new Object();

    /** Two matches for one key. */
    RuntimeException AMBIGUOUS = new BadValueException("the key has more than one match");

    /**
     * The answers for some keys.
     *
     * @param order the places of the keys as their rows are to go on; null to keep the rows' own order
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Answers(@Nullable Object[] values, int @Nullable [] order) {}
}
