package io.github.camelpipeline.rows;

import io.github.camelpipeline.internal.column.EncodedColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Collects rows for one {@link Rows}. Not thread-safe. */
public final class RowsBuilder {
    private final List<Column> columns;
    private final @Nullable Object[][] values;
    private final EncodedColumn.@Nullable Builder[] encoded;
    private int capacity = 256;
    private int size;
    private String source = "";
    private List<String> keyColumns = List.of();
    private long firstLine = 1;

    RowsBuilder(List<Column> columns) {
        this.columns = List.copyOf(columns);
        this.values = new Object[columns.size()][capacity];
        this.encoded = new EncodedColumn.Builder[columns.size()];
    }

    /** For this library's readers: takes a column's values from there, and not from {@link #add}. */
    public RowsBuilder encoded(int column, EncodedColumn.Builder source) {
        encoded[column] = source;
        return this;
    }

    /** Says where the rows come from: the table or file, its key columns, and the number of the first row. */
    public RowsBuilder origin(String source, List<String> keyColumns, long firstLine) {
        this.source = source;
        this.keyColumns = List.copyOf(keyColumns);
        this.firstLine = firstLine;
        return this;
    }

    /** Adds a row with one value for each column. The array may be used again. */
    public RowsBuilder add(@Nullable Object... row) {
        if (row.length != values.length) {
            throw new IllegalArgumentException(
                    "Row " + (size + 1) + " has " + row.length + " values for " + values.length + " columns");
        }
        if (size == capacity) {
            capacity *= 4;
            Arrays.setAll(values, column -> Arrays.copyOf(values[column], encoded[column] == null ? capacity : 0));
        }
        for (int column = 0; column < row.length; column++) {
            if (encoded[column] == null) {
                values[column][size] = row[column];
            }
        }
        size++;
        return this;
    }

    public int size() {
        return size;
    }

    public Rows build() {
        // Later additions only write beyond this size, so the columns need no copy.
        Object[] all = new Object[values.length];
        for (int column = 0; column < all.length; column++) {
            EncodedColumn.Builder source = encoded[column];
            all[column] = source == null ? values[column] : source.build();
        }
        Rows asRead = new Rows(columns, all, size, null, row -> new Origin("", Map.of(), row, Map.of()));
        String from = source;
        List<String> keys = keyColumns;
        long first = firstLine;
        return asRead.withOrigins(row -> {
            Row read = asRead.get(row);
            Map<String, @Nullable Object> key = new LinkedHashMap<>();
            keys.forEach(name -> key.put(name, read.get(name)));
            return new Origin(from, Collections.unmodifiableMap(key), first + row, read);
        });
    }

    static Rows fromMaps(List<? extends Map<String, ?>> input) {
        List<Map<String, ?>> maps = List.copyOf(input);
        List<Column> columns = columnsOf(maps);
        RowsBuilder builder = new RowsBuilder(columns);
        @Nullable Object[] row = new Object[columns.size()];
        for (Map<String, ?> map : maps) {
            for (int column = 0; column < row.length; column++) {
                String name = columns.get(column).name();
                Object value = map.get(name);
                row[column] = value != null || map.containsKey(name) ? value : Rows.ABSENT;
            }
            builder.add(row);
        }
        Rows built = builder.build();
        if (maps.stream().noneMatch(Row.class::isInstance)) {
            return built;
        }
        Rows rows =
                built.withOrigins(place -> maps.get(place) instanceof Row kept ? kept.origin() : built.origin(place));
        if (maps.stream()
                .noneMatch(map -> map instanceof Row kept && kept.batch().hasKinds())) {
            return rows;
        }
        return rows.withKinds(maps.stream()
                .map(map -> map instanceof Row kept ? kept.kind() : RowKind.INSERT)
                .toList());
    }

    /** The columns of all rows, not of the first alone, in order of appearance. */
    private static List<Column> columnsOf(List<Map<String, ?>> maps) {
        Map<String, @Nullable ValueType> types = new LinkedHashMap<>();
        BiConsumer<String, @Nullable ValueType> note = (name, type) -> {
            ValueType known = types.get(name);
            types.put(name, type == null ? known : known == null || known == type ? type : ValueType.OTHER);
        };
        for (Map<String, ?> map : maps) {
            if (map instanceof Row row) {
                row.batch().columns().forEach(column -> note.accept(column.name(), column.type()));
            } else {
                map.forEach((name, value) -> note.accept(name, value == null ? null : ValueType.of(value)));
            }
        }
        List<Column> columns = new ArrayList<>();
        types.forEach((name, type) -> columns.add(new Column(name, type == null ? ValueType.OTHER : type)));
        return columns;
    }
}
