package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.RowsBuilder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the text of a file's columns as the types that they go to, under the names that are expected there. */
final class ColumnTyping {
    private static final int FEW_COLUMNS = 200;

    private final RowFile file;
    private final Map<List<Object>, ColumnReader> readers = new ConcurrentHashMap<>();
    private @Nullable FileLocale locale;

    /** How one column of a batch is read. */
    private record Typed(int place, TableColumn target, ColumnReader reader) {}

    ColumnTyping(RowFile file) {
        this.file = file;
    }

    private synchronized FileLocale locale(Expected expected) {
        if (locale == null) {
            locale = new FileLocale(file, expected);
        }
        return locale;
    }

    /** After steps, a plain number that one of them wrote is not in the file's format. */
    FileBatch apply(FileBatch batch, Expected expected, boolean afterSteps) {
        Rows rows = batch.rows();
        List<Column> columns = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        List<Typed> typed = new ArrayList<>();
        for (int place = 0; place < rows.columns().size(); place++) {
            Column own = rows.columns().get(place);
            String spelled = expected.spelling(own.name());
            String name = rows.columnIndex(spelled) >= 0 || !taken.add(spelled) ? own.name() : spelled;
            TableColumn target = expected.target(name).orElse(null);
            FileColumn column = file.column(own.name());
            if (target == null || column == null || !ColumnReader.reads(target.type())) {
                columns.add(new Column(name, own.type()));
                continue;
            }
            ColumnReader reader = readers.computeIfAbsent(
                    List.of(own.name(), target), unused -> new ColumnReader(column, target, locale(expected)));
            typed.add(new Typed(place, target, reader));
            columns.add(new Column(name, target.type()));
            rows = afterSteps ? PlainNumbers.ofSteps(rows, place, target) : rows;
        }
        NavigableMap<Integer, RowFailure> faults = new TreeMap<>(batch.faults());
        try {
            return new FileBatch(read(rows, columns, typed, faults), faults);
        } catch (UnclearFormatException e) {
            throw file.content().refusal(String.valueOf(e.getMessage()));
        }
    }

    private static @Nullable Object[] read(Rows rows, Typed column, Map<Integer, RowFailure> faults) {
        @Nullable Object[] values = new Object[rows.size()];
        for (int row = 0; row < values.length; row++) {
            Object cell = rows.value(row, column.place());
            try {
                values[row] = cell instanceof String text ? column.reader().read(text) : cell;
            } catch (BadValueException e) {
                values[row] = cell;
                faults.putIfAbsent(
                        row, RowFailure.ofValue(row, column.target().name(), cell, String.valueOf(e.getMessage())));
            }
        }
        return values;
    }

    /** Replacing a column copies the list of all, which is cheapest for a few columns, but quadratic in a wide file. */
    private static Rows read(Rows rows, List<Column> columns, List<Typed> typed, Map<Integer, RowFailure> faults) {
        if (typed.size() > FEW_COLUMNS) {
            return rebuilt(rows, columns, typed, faults);
        }
        Rows read = rows;
        for (Typed column : typed) {
            @Nullable Object[] values = read(rows, column, faults);
            read = read.mapColumn(column.place(), column.target().type(), row -> values[row]);
        }
        return read.project(columns, IntStream.range(0, columns.size()).toArray());
    }

    private static Rows rebuilt(Rows rows, List<Column> columns, List<Typed> typed, Map<Integer, RowFailure> faults) {
        Map<Integer, @Nullable Object[]> byPlace = new HashMap<>();
        typed.forEach(column -> byPlace.put(column.place(), read(rows, column, faults)));
        RowsBuilder builder = Rows.builder(columns);
        BitSet partial = new BitSet();
        @Nullable Object[] values = new Object[columns.size()];
        for (int row = 0; row < rows.size(); row++) {
            for (int place = 0; place < values.length; place++) {
                @Nullable Object[] column = byPlace.get(place);
                values[place] = column != null ? column[row] : rows.value(row, place);
                if (rows.isAbsent(row, place)) {
                    partial.set(place);
                }
            }
            builder.add(values);
        }
        Rows read = builder.build().withOrigins(rows::origin);
        for (int place : partial.stream().toArray()) {
            read = read.withAbsent(place, row -> rows.isAbsent(row, place));
        }
        return rows.hasKinds()
                ? read.withKinds(IntStream.range(0, rows.size())
                        .mapToObj(row -> rows.get(row).kind())
                        .toList())
                : read;
    }
}
