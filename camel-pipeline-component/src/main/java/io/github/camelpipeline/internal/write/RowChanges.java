package io.github.camelpipeline.internal.write;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.options.Operation;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.RowsBuilder;
import io.github.camelpipeline.rows.ValueType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies converted rows, named by their places, to their table. */
final class RowChanges {
    /** Keys that the database tells apart exactly as Java does. */
    private static final Set<ValueType> EXACT = Set.of(
            ValueType.INTEGER,
            ValueType.LONG,
            ValueType.BIG_INTEGER,
            ValueType.UUID,
            ValueType.BOOLEAN,
            ValueType.DATE);

    private final TableModel model;
    private final Rows rows;
    private final Operation operation;
    private final KeyConflictRounds rounds;
    private final Map<Integer, List<Object>> generatedKeys = new HashMap<>();
    private boolean latest;

    RowChanges(TableModel model, Rows rows, Operation operation) {
        this.model = model;
        this.rows = rows;
        this.operation = operation;
        this.rounds = new KeyConflictRounds(rows, operation, model);
    }

    KeyConflictRounds rounds() {
        return rounds;
    }

    /** After a refusal, which may mean that another writer has just added one of our keys. */
    void lookPastSnapshot() {
        latest = true;
    }

    Counts apply(int[] places, BatchScope scope) throws SQLException {
        int size = model.setup.tableOptions().getBatchSize();
        Counts counts = Counts.NONE;
        for (int from = 0; from < places.length; from += Math.min(size, places.length - from)) {
            int[] some = Arrays.copyOfRange(places, from, from + Math.min(size, places.length - from));
            counts = counts.plus(operation == Operation.INSERT ? insert(some, scope) : byKey(some, scope));
        }
        return counts;
    }

    private Counts byKey(int[] places, BatchScope scope) throws SQLException {
        if (places.length > 1 && !model.key.stream().allMatch(column -> EXACT.contains(column.type()))) {
            int[] keys = rounds.firstOfEachKey(places);
            // To the database, 'a' and 'A' may be one key. Halving parts them, and keeps their order.
            if (keys.length > 1
                    && !model.access(keys.length, scope).areDistinct(scope.connection(), project(keys, model.key))) {
                Counts first = byKey(Arrays.copyOf(places, places.length / 2), scope);
                return first.plus(byKey(Arrays.copyOfRange(places, places.length / 2, places.length), scope));
            }
        }
        Counts counts = Counts.NONE;
        for (int[] round : rounds.of(places)) {
            counts = counts.plus(round(round, scope));
        }
        return counts;
    }

    /** Deletes come first and inserts last, which frees unique values before they are taken. */
    private Counts round(int[] places, BatchScope scope) throws SQLException {
        Connection connection = scope.connection();
        int deleted = 0;
        for (int[] alike : byColumns(
                rounds.sorted(Arrays.stream(places).filter(rounds::isDelete).toArray()))) {
            List<TableColumn> columns = columnsOf(alike[0]);
            deleted += model.access(alike.length, scope).delete(connection, columns, project(alike, columns));
        }
        int[] keyed = rounds.sorted(Arrays.stream(places)
                .filter(row -> !rounds.isDelete(row) && rounds.hasKey(row))
                .toArray());
        BitSet existing = new BitSet();
        if (operation == Operation.UPDATE) {
            Arrays.stream(keyed).forEach(existing::set);
        } else if (keyed.length > 0) {
            model.access(keyed.length, scope)
                    .find(connection, project(keyed, model.key), List.of(), latest)
                    .keySet()
                    .forEach(at -> existing.set(keyed[at]));
        }
        int updated = 0;
        for (int[] alike : byColumns(Arrays.stream(keyed).filter(existing::get).toArray())) {
            List<TableColumn> set = columnsOf(alike[0]).stream()
                    .filter(model.updatable::contains)
                    .toList();
            List<TableColumn> columns =
                    Stream.concat(model.key.stream(), set.stream()).toList();
            updated += set.isEmpty()
                    ? 0
                    : model.access(alike.length, scope).update(connection, columns, project(alike, columns), set);
        }
        int[] added = Arrays.stream(places)
                .filter(row -> !rounds.isDelete(row) && !existing.get(row))
                .toArray();
        boolean orderMatters = model.selfReferencing
                || added.length != keyed.length - existing.cardinality()
                || model.table.columns().stream()
                        .anyMatch(column -> column.fill() == TableColumn.Fill.IDENTITY && !model.key.contains(column));
        return insert(orderMatters ? added : rounds.sorted(added), scope).plus(new Counts(0, updated, deleted));
    }

    /** Keeps the rows' order, so each run of rows that have the same columns is one load. */
    private Counts insert(int[] places, BatchScope scope) throws SQLException {
        int from = 0;
        for (int to = 1; to <= places.length; to++) {
            if (to == places.length || !sameColumns(places[from], places[to])) {
                int[] alike = Arrays.copyOfRange(places, from, to);
                List<TableColumn> columns = columnsOf(alike[0]);
                if (model.generated.isEmpty() || columns.containsAll(model.key)) {
                    model.inserts.load(columns, project(alike, columns), scope);
                } else {
                    List<List<Object>> keys =
                            model.inserts.loadForKeys(columns, project(alike, columns), model.key, scope);
                    IntStream.range(0, alike.length).forEach(at -> generatedKeys.put(alike[at], keys.get(at)));
                }
                from = to;
            }
        }
        return new Counts(places.length, 0, 0);
    }

    /** The stored values of the generated columns, for those of these rows that are in the table. */
    Map<Integer, List<@Nullable Object>> readBack(int[] places, BatchScope scope) throws SQLException {
        int[] known = Arrays.stream(places)
                .filter(row -> generatedKeys.containsKey(row) || rounds.hasKey(row))
                .toArray();
        RowsBuilder keys =
                Rows.builder(model.key.stream().map(TableColumn::asColumn).toList());
        for (int row : known) {
            List<Object> generated = generatedKeys.get(row);
            keys.add(
                    generated != null
                            ? generated.toArray()
                            : model.key.stream()
                                    .map(column -> rows.value(row, rows.columnIndex(column.name())))
                                    .toArray());
        }
        Map<Integer, List<@Nullable Object>> values = new HashMap<>();
        model.access(known.length, scope)
                .find(scope.connection(), keys.build(), model.generated, false)
                .forEach((at, found) -> values.put(known[at], found));
        return values;
    }

    private List<int[]> byColumns(int[] places) {
        if (Arrays.stream(places).allMatch(row -> sameColumns(places[0], row))) {
            return places.length == 0 ? List.of() : List.of(places);
        }
        Map<List<TableColumn>, IntStream.Builder> groups = new LinkedHashMap<>();
        Arrays.stream(places).forEach(row -> groups.computeIfAbsent(columnsOf(row), unused -> IntStream.builder())
                .add(row));
        return groups.values().stream().map(group -> group.build().toArray()).toList();
    }

    private boolean sameColumns(int one, int other) {
        for (int column = 0; column < rows.columns().size(); column++) {
            if (rows.isAbsent(one, column) != rows.isAbsent(other, column)) {
                return false;
            }
        }
        return true;
    }

    private List<TableColumn> columnsOf(int row) {
        return model.table.columns().stream()
                .filter(column -> {
                    int place = rows.columnIndex(column.name());
                    return place >= 0 && !rows.isAbsent(row, place);
                })
                .toList();
    }

    private Rows project(int[] places, List<TableColumn> columns) {
        Rows all = rows.project(
                columns.stream().map(TableColumn::asColumn).toList(),
                columns.stream()
                        .mapToInt(column -> rows.columnIndex(column.name()))
                        .toArray());
        boolean everyRow = places.length == rows.size()
                && IntStream.range(0, places.length).allMatch(at -> places[at] == at);
        return everyRow ? all : all.select(places);
    }
}
