package io.github.camelpipeline.internal.write;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.error.BadValueException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;

/** The values of one batch that their columns would not store exactly. */
final class RoundedValues {
    private final boolean refused;
    private final Map<TableColumn, BitSet> rowsByColumn = new LinkedHashMap<>();

    RoundedValues(boolean refused) {
        this.refused = refused;
    }

    /** Notes such a value, or throws a {@link BadValueException} if the user wants none. */
    void add(TableColumn column, int row) {
        if (refused) {
            throw new BadValueException("the type " + column.typeName()
                    + " would not store the value exactly: widen the column, or leave out refuseRounding");
        }
        rowsByColumn.computeIfAbsent(column, unused -> new BitSet()).set(row);
    }

    /** Warns of the values in the rows that were written, and returns the number of those rows. */
    int report(int[] written, TableWriter writer) {
        if (rowsByColumn.isEmpty()) {
            return 0;
        }
        BitSet rounded = new BitSet();
        rowsByColumn.forEach((column, rows) -> {
            int[] stored = Arrays.stream(written).filter(rows::get).toArray();
            if (stored.length > 0) {
                writer.warnRounded(column);
                Arrays.stream(stored).forEach(rounded::set);
            }
        });
        return rounded.cardinality();
    }
}
