package io.github.camelpipeline.internal.step;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Helps with a misspelt name. */
public final class Nearest {
    private Nearest() {}

    /** The end of a message that names the most similar of the known names. */
    public static String hint(String wanted, Collection<String> known) {
        return known.stream()
                .min(Comparator.<String>comparingInt(
                                name -> distance(wanted.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT)))
                        .thenComparing(Comparator.naturalOrder()))
                .map(name -> ". Did you mean " + name + "?")
                .orElse("");
    }

    /** The place of a column that an option names; -1 if only deletes lack it, since they may have no more than their key. */
    static int column(Rows rows, String name, String option) {
        Optional<Column> column = Names.match(name, rows.columns(), Column::name);
        if (column.isEmpty() && IntStream.range(0, rows.size()).anyMatch(row -> rows.kind(row) != RowKind.DELETE)) {
            throw new SetupException("The rows have no column " + name + ", which " + option + " names"
                    + hint(name, rows.columns().stream().map(Column::name).toList()));
        }
        return column.map(found -> rows.columnIndex(found.name())).orElse(-1);
    }

    private static int distance(String one, String other) {
        int[] costs = IntStream.rangeClosed(0, other.length()).toArray();
        for (int i = 1; i <= one.length(); i++) {
            int diagonal = costs[0]++;
            for (int j = 1; j <= other.length(); j++) {
                int replaced = diagonal + (one.charAt(i - 1) == other.charAt(j - 1) ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.min(replaced, 1 + Math.min(costs[j], costs[j - 1]));
            }
        }
        return costs[other.length()];
    }
}
