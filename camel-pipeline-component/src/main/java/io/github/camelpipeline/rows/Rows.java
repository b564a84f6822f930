package io.github.camelpipeline.rows;

import io.github.camelpipeline.internal.column.EncodedColumn;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable batch of rows with a typed schema. It reads as a list of maps.
 *
 * <p>Values are kept by column, so a batch that differs from another in one column shares the rest. Binary values are
 * not copied: do not change their arrays.
 */
public final class Rows extends AbstractList<Map<String, @Nullable Object>> implements RandomAccess {
    /** Stands in a column for a value that the row does not have, which is not the same as NULL. */
    static final Object ABSENT = new Object();

    private final List<Column> columns;
    private final Map<String, Integer> indexes = new HashMap<>();
    /** For each column either an array of objects or an {@link EncodedColumn}. */
    private final Object[] values;

    private final int size;
    private final @Nullable IntFunction<RowKind> kinds;
    private final IntFunction<Origin> origins;

    Rows(
            List<Column> columns,
            Object[] values,
            int size,
            @Nullable IntFunction<RowKind> kinds,
            IntFunction<Origin> origins) {
        this.columns = List.copyOf(columns);
        this.values = values;
        this.size = size;
        this.kinds = kinds;
        this.origins = origins;
        for (Column column : columns) {
            if (indexes.put(column.name(), indexes.size()) != null) {
                throw new IllegalArgumentException("Column " + column.name() + " appears twice");
            }
        }
    }

    public static RowsBuilder builder(List<Column> columns) {
        return new RowsBuilder(columns);
    }

    /** Rows from maps, which may differ in their keys. A {@link Row} among them keeps its kind and origin. */
    public static Rows of(List<? extends Map<String, ?>> maps) {
        return maps instanceof Rows rows ? rows : RowsBuilder.fromMaps(maps);
    }

    public List<Column> columns() {
        return columns;
    }

    /** The place of the column with exactly this name, or -1. */
    public int columnIndex(String name) {
        return indexes.getOrDefault(name, -1);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public Row get(int row) {
        return new Row(this, Objects.checkIndex(row, size));
    }

    /** One value; null if it is NULL or absent. */
    public @Nullable Object value(int row, int column) {
        Objects.checkIndex(row, size);
        Object value = values[column] instanceof EncodedColumn encoded ? encoded.value(row) : objects(column)[row];
        return value == ABSENT ? null : value;
    }

    public boolean isAbsent(int row, int column) {
        Objects.checkIndex(row, size);
        return !(values[column] instanceof EncodedColumn) && objects(column)[row] == ABSENT;
    }

    /** For this library's bulk loaders: the column as its database sent it, if it is still so. */
    public @Nullable EncodedColumn encoded(int column) {
        return values[column] instanceof EncodedColumn encoded ? encoded : null;
    }

    private @Nullable Object[] objects(int column) {
        return (Object[]) values[column];
    }

    /** Whether the source told what happened to each row. If not, all count as inserts. */
    public boolean hasKinds() {
        return kinds != null;
    }

    public RowKind kind(int row) {
        Objects.checkIndex(row, size);
        return kinds == null ? RowKind.INSERT : kinds.apply(row);
    }

    public Origin origin(int row) {
        return origins.apply(Objects.checkIndex(row, size));
    }

    /** The rows at these places, in the order given. */
    public Rows select(int... rows) {
        int[] picked = rows.clone();
        Arrays.stream(picked).forEach(row -> Objects.checkIndex(row, size));
        Object[] selected = new Object[values.length];
        Arrays.setAll(selected, column -> select(column, picked));
        return new Rows(
                columns,
                selected,
                picked.length,
                kinds == null ? null : row -> kind(picked[row]),
                row -> origin(picked[row]));
    }

    @Override
    public Rows subList(int from, int to) {
        Objects.checkFromToIndex(from, to, size);
        return from == 0 && to == size ? this : select(IntStream.range(from, to).toArray());
    }

    private Object select(int column, int[] rows) {
        if (values[column] instanceof EncodedColumn encoded) {
            return encoded.select(rows);
        }
        @Nullable Object[] all = objects(column);
        @Nullable Object[] picked = new Object[rows.length];
        for (int row = 0; row < rows.length; row++) {
            picked[row] = all[rows[row]];
        }
        return picked;
    }

    /** The columns at these places, in the order given and under new names and types. */
    public Rows project(List<Column> as, int... places) {
        if (as.size() != places.length) {
            throw new IllegalArgumentException(places.length + " columns cannot take " + as.size() + " names");
        }
        Object[] projected = new Object[places.length];
        Arrays.setAll(projected, column -> values[places[column]]);
        return new Rows(as, projected, size, kinds, origins);
    }

    /** These rows with a column added, or put in the place of the one with its name. */
    public Rows withColumn(Column column, IntFunction<? extends @Nullable Object> valueOfRow) {
        @Nullable Object[] computed = new Object[size];
        for (int row = 0; row < size; row++) {
            computed[row] = valueOfRow.apply(row);
        }
        List<Column> changed = new ArrayList<>(columns);
        int place = columnIndex(column.name());
        if (place < 0) {
            place = changed.size();
            changed.add(column);
        } else {
            changed.set(place, column);
        }
        Object[] shared = Arrays.copyOf(values, changed.size());
        shared[place] = computed;
        return new Rows(changed, shared, size, kinds, origins);
    }

    /** These rows with new values in one column, except where it is absent: there it stays so. */
    public Rows mapColumn(int place, ValueType type, IntFunction<? extends @Nullable Object> valueOfRow) {
        return withColumn(
                new Column(columns.get(place).name(), type),
                row -> isAbsent(row, place) ? ABSENT : valueOfRow.apply(row));
    }

    /** These rows, of which some no longer have a column. */
    public Rows withAbsent(int place, IntPredicate isAbsent) {
        BitSet absent = new BitSet();
        IntStream.range(0, size).filter(isAbsent).forEach(absent::set);
        return absent.isEmpty()
                ? this
                : mapColumn(place, columns.get(place).type(), row -> absent.get(row) ? ABSENT : value(row, place));
    }

    /** These rows, each of the given kind. */
    public Rows withKinds(List<RowKind> kindOfRow) {
        if (kindOfRow.size() != size) {
            throw new IllegalArgumentException(size + " rows cannot take " + kindOfRow.size() + " kinds");
        }
        return new Rows(columns, values, size, List.copyOf(kindOfRow)::get, origins);
    }

    /** These rows, each from the given origin. */
    public Rows withOrigins(IntFunction<Origin> originOfRow) {
        return new Rows(columns, values, size, kinds, originOfRow);
    }

    /** Shows the shape alone, since Camel puts bodies into logs and row values do not belong there. */
    @Override
    public String toString() {
        return size
                + (size == 1 ? " row of " : " rows of ")
                + columns.stream().map(Column::name).toList();
    }
}
