package io.github.camelpipeline.routes.check;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a message's rows at one point of a route.
 *
 * @param tables those that may have got the rows so far, in lower case
 * @param replacedBy the step that may have put something else in the body
 * @param kept whether every way to this point has stored the rows, or failed
 * @param mayHaveStopped whether some way has ended before this point
 */
record RowState(Set<String> tables, @Nullable String replacedBy, boolean kept, boolean mayHaveStopped) {
    static RowState after(Collection<String> tables) {
        return new RowState(new LinkedHashSet<>(tables), null, false, false);
    }

    RowState writtenTo(String table) {
        Set<String> more = new LinkedHashSet<>(tables);
        more.add(table);
        return new RowState(more, replacedBy, kept, mayHaveStopped);
    }

    RowState withBodyFrom(@Nullable String step) {
        return new RowState(tables, step, kept, mayHaveStopped);
    }

    RowState stored() {
        return new RowState(tables, replacedBy, kept || (replacedBy == null && !mayHaveStopped), mayHaveStopped);
    }

    /** After a step that always throws, so that the rows' failure stands. */
    RowState failed() {
        return new RowState(tables, replacedBy, kept || !mayHaveStopped, mayHaveStopped);
    }

    RowState stopped() {
        return new RowState(tables, replacedBy, kept, true);
    }

    /** Where two ways meet, of which a row takes one. */
    RowState or(RowState other) {
        Set<String> either = new LinkedHashSet<>(tables);
        either.addAll(other.tables);
        return new RowState(
                either,
                replacedBy != null ? replacedBy : other.replacedBy,
                kept && other.kept,
                mayHaveStopped || other.mayHaveStopped);
    }
}
