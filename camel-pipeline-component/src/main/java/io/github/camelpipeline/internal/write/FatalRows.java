package io.github.camelpipeline.internal.write;

import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.rows.Origin;
import io.github.camelpipeline.rows.Rows;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What a writer has learnt from transactions that the database rolled back whole, as a trigger's ROLLBACK makes it do.
 * No savepoint survives that, so the search for the row goes on in the next attempt at the same rows.
 */
final class FatalRows {
    /** The rows at which a piece must end, because one across them cost the transaction. */
    private final Set<List<Object>> cuts = ConcurrentHashMap.newKeySet();

    private final Map<List<Object>, SQLException> fatal = new ConcurrentHashMap<>();

    /** What is known of these rows. It is forgotten when a transaction with them ends in any other way. */
    Known about(Rows rows, BatchScope scope) {
        Known known = new Known(rows);
        if (!cuts.isEmpty() || !fatal.isEmpty()) {
            List<List<Object>> names = new ArrayList<>();
            for (int row = 0; row < rows.size(); row++) {
                List<Object> name = nameOf(rows, row);
                SQLException error = fatal.get(name);
                if (error != null) {
                    known.refused.put(row, error);
                }
                if (cuts.contains(name)) {
                    known.cutBefore.add(row);
                }
                if (error != null || known.cutBefore.contains(row)) {
                    names.add(name);
                }
            }
            scope.unlessLost(() -> names.forEach(name -> {
                cuts.remove(name);
                fatal.remove(name);
            }));
        }
        return known;
    }

    /** By its origin, since a step may give it other values in each attempt. A corrected row is another row. */
    private static List<Object> nameOf(Rows rows, int row) {
        Origin origin = rows.origin(row);
        return List.of(origin.source(), origin.line(), Arrays.deepToString(origin.values().values().toArray()));
    }

    /** The same, by the places in one batch. */
    final class Known {
        final NavigableMap<Integer, SQLException> refused = new TreeMap<>();
        final TreeSet<Integer> cutBefore = new TreeSet<>();
        private final Rows rows;

        private Known(Rows rows) {
            this.rows = rows;
        }

        /** Notes that these rows cost the transaction. */
        void learn(int[] places, SQLException error) {
            if (places.length > 1) {
                cutBefore.add(places[places.length / 2]);
                cuts.add(nameOf(rows, places[places.length / 2]));
                return;
            }
            refused.put(places[0], error);
            fatal.put(nameOf(rows, places[0]), error);
            cutBefore.forEach(row -> cuts.remove(nameOf(rows, row)));
            cutBefore.clear();
        }
    }
}
