package io.github.camelpipeline.internal.read.incremental;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.read.query.Condition;
import io.github.camelpipeline.internal.read.query.Fingerprint;
import io.github.camelpipeline.internal.read.query.Keyset;
import io.github.camelpipeline.internal.read.query.Observations;
import io.github.camelpipeline.internal.read.query.RowFetcher;
import io.github.camelpipeline.internal.read.query.Selection;
import io.github.camelpipeline.rows.Rows;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Looks back at the rows that the checkpoint has passed, for signs that some of them were never read. */
final class PassedRows {
    /** Their number, the cursor value above which they were counted, and the position up to which. */
    private static final String LAST_ROWS = "lastRows";

    /** A hash of the columns' names, the lowest id, and a hash of each row. */
    private static final String FIRST_ROWS = "firstRows";

    private static final int COUNTED = 2000;
    private static final int HASHED = 3;
    private static final String ABOVE = ">";

    private final Selection selection;
    private final TableColumn cursor;
    private final Keyset keyset;

    PassedRows(Selection selection, TableColumn cursor, Keyset keyset) {
        this.selection = selection;
        this.cursor = cursor;
        this.keyset = keyset;
    }

    static void forget(Observations observations) {
        observations.replace(LAST_ROWS, List.of());
        observations.replace(FIRST_ROWS, List.of());
    }

    /** Whatever put a row behind the checkpoint, the number of rows there has grown. */
    void countLast(List<String> position, Observations observations) throws SQLException {
        List<String> earlier = observations.get(LAST_ROWS);
        List<String> present = List.of();
        if (earlier.size() > 2) {
            present = count(earlier.get(1), earlier.subList(2, earlier.size()));
            long added = Long.parseLong(present.get(0)) - Long.parseLong(earlier.get(0));
            if (added > 0) {
                observations.warn((added == 1 ? "1 row has" : added + " rows have") + " appeared in "
                        + selection.table.name() + " at or below " + cursor.name() + " " + earlier.get(2)
                        + ", which was passed already, and will not be read. Reset the checkpoint to read everything"
                        + " again. To prevent this, raise settleDelay, or read by a column that grows with each row");
            }
        }
        boolean moved = present.isEmpty() || !present.subList(2, present.size()).equals(position);
        observations.replace(LAST_ROWS, moved ? count(lowerEnd(position), position) : present);
    }

    private List<String> count(String lowerEnd, List<String> position) throws SQLException {
        Condition range = keyset.upTo(keyset.parse(position));
        if (lowerEnd.startsWith(ABOVE)) {
            Object lowest =
                    keyset.parse(List.of(lowerEnd.substring(ABOVE.length()))).get(0);
            range = range.and(selection.compare(cursor, ABOVE, lowest));
        }
        List<String> counted = new ArrayList<>(List.of(Long.toString(selection.count(range)), lowerEnd));
        counted.addAll(position);
        return counted;
    }

    /** Keeps the count cheap in a large table; empty in a small one. */
    private String lowerEnd(List<String> position) throws SQLException {
        Optional<Object> lowest = selection.query(
                selection.select(List.of(cursor)),
                selection.compare(cursor, "<", keyset.parse(position).get(0)),
                selection.orderBy(List.of(cursor)) + " DESC",
                COUNTED,
                result -> {
                    for (int row = 0; row < COUNTED; row++) {
                        if (!result.next()) {
                            return Optional.empty();
                        }
                    }
                    return Optional.ofNullable(
                            selection.dialect.values().getter(cursor).get(result, 1));
                });
        return lowest.map(value -> ABOVE + selection.dialect.values().remember(cursor, value))
                .orElse("");
    }

    /** Whether the table begins with the same id as before, but with other rows, as one does that was filled anew. */
    boolean haveFirstChanged(List<String> position, Observations observations) throws SQLException {
        RowFetcher fetcher = new RowFetcher(selection, List.of(cursor));
        Rows rows = selection.query(
                fetcher.selectList(),
                keyset.upTo(keyset.parse(position)),
                selection.orderBy(List.of(cursor)),
                HASHED,
                result -> fetcher.fetch(result, HASHED, Long.MAX_VALUE, 1, null).rows());
        List<String> present = new ArrayList<>();
        if (!rows.isEmpty()) {
            present.add(Fingerprint.ofKey(List.of(fetcher.selectList())).brief());
            present.add(String.valueOf(rows.value(0, rows.columnIndex(cursor.name()))));
            for (int row = 0; row < rows.size(); row++) {
                present.add(Long.toHexString(Fingerprint.ofRow(rows, row)));
            }
        }
        List<String> earlier = observations.replace(FIRST_ROWS, present);
        // One row that differs is an ordinary update.
        return earlier.size() > 3
                && present.size() > 3
                && earlier.subList(0, 2).equals(present.subList(0, 2))
                && Collections.disjoint(earlier.subList(2, earlier.size()), present.subList(2, present.size()));
    }
}
