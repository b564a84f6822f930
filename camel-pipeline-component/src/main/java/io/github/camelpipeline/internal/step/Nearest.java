package io.github.camelpipeline.internal.step;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.value.Spelling;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import java.util.Collection;
import java.util.Optional;
import java.util.stream.IntStream;

/** Helps with a misspelt name. */
public final class Nearest {
    private Nearest() {}

    /** The end of a message that names the most similar of the known names. */
    public static String hint(String wanted, Collection<String> known) {
        return Spelling.nearest(wanted, known)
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
}
