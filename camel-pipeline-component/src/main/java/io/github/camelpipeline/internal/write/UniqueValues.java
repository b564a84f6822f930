package io.github.camelpipeline.internal.write;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.transaction.BatchScope;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lets the rows of a batch hand unique values to each other, as in a swap. A row that holds a value which another one
 * wants steps aside first, and then gets its own new value in the same transaction.
 */
final class UniqueValues {
    /** A row holds, in a unique index, what another row wants. Changing this column of the holder frees it. */
    private record Wait(int waiter, int holder, TableColumn column) {}

    private final TableModel model;
    private final BatchRows batch;
    private final KeyConflictRounds rounds;
    private final KeyedStatements statements;
    private final List<List<TableColumn>> indexes;
    private final List<TableColumn> columns;

    UniqueValues(TableModel model, BatchRows batch, KeyConflictRounds rounds, KeyedStatements statements) {
        this.model = model;
        this.batch = batch;
        this.rounds = rounds;
        this.statements = statements;
        this.indexes = model.table.uniqueKeys().stream()
                .map(names -> model.table.columns().stream()
                        .filter(column -> names.contains(column.name()))
                        .toList())
                .filter(index -> !index.containsAll(model.key) && index.stream().anyMatch(model.updatable::contains))
                .toList();
        this.columns = Stream.concat(model.key.stream(), indexes.stream().flatMap(List::stream))
                .distinct()
                .toList();
    }

    /** Whether an update can change a value in a unique index. */
    boolean canMove() {
        return !indexes.isEmpty();
    }

    /** Frees the values that these rows want from each other, as far as the table's constraints allow. */
    void free(int[] places, boolean mayDelete, BatchScope scope) throws SQLException {
        Map<TableColumn, Set<Integer>> holders = new LinkedHashMap<>();
        for (Wait wait : waits(places, scope)) {
            holders.computeIfAbsent(wait.column(), column -> new TreeSet<>()).add(wait.holder());
        }
        for (Map.Entry<TableColumn, Set<Integer>> entry : holders.entrySet()) {
            int[] rows = entry.getValue().stream().mapToInt(Integer::intValue).toArray();
            new SteppingAside(model, batch, entry.getKey(), rows).run(mayDelete, scope);
        }
    }

    /** The groups of rows that wait for each other, and so can land only together. */
    List<int[]> groups(int[] places, BatchScope scope) throws SQLException {
        Map<Integer, List<Integer>> groupOf = new HashMap<>();
        for (Wait wait : waits(places, scope)) {
            List<Integer> one = groupOf.computeIfAbsent(wait.waiter(), row -> new ArrayList<>(List.of(row)));
            List<Integer> other = groupOf.computeIfAbsent(wait.holder(), row -> new ArrayList<>(List.of(row)));
            if (!one.get(0).equals(other.get(0))) {
                List<Integer> larger = one.size() >= other.size() ? one : other;
                List<Integer> smaller = one.size() >= other.size() ? other : one;
                larger.addAll(smaller);
                smaller.forEach(row -> groupOf.put(row, larger));
            }
        }
        return groupOf.entrySet().stream()
                .filter(entry -> entry.getKey().equals(entry.getValue().get(0)))
                .map(entry -> entry.getValue().stream()
                        .mapToInt(Integer::intValue)
                        .sorted()
                        .toArray())
                .toList();
    }

    private List<Wait> waits(int[] places, BatchScope scope) throws SQLException {
        int[] upserts = Arrays.stream(rounds.firstOfEachKey(places))
                .filter(row -> !rounds.isDelete(row))
                .toArray();
        if (upserts.length < 2 || !canMove()) {
            return List.of();
        }
        Map<Integer, List<@Nullable Object>> stored = statements.find(upserts, columns, model.latest(), scope);
        // A row under another spelling of the key may belong to someone else.
        stored.entrySet().removeIf(row -> model.key.stream()
                .anyMatch(column ->
                        !StoredValues.same(column, stored(row.getValue(), column), batch.value(row.getKey(), column))));
        List<Wait> waits = new ArrayList<>();
        for (List<TableColumn> index : indexes) {
            Map<List<@Nullable Object>, List<Wait>> leaving = new HashMap<>();
            stored.forEach(
                    (row, values) -> changingColumn(row, index, values).ifPresent(column -> leaving.computeIfAbsent(
                                    entry(index, each -> stored(values, each)), unused -> new ArrayList<>())
                            .add(new Wait(row, row, column))));
            for (int row : upserts) {
                List<@Nullable Object> values = stored.get(row);
                List<@Nullable Object> wanted = entry(
                        index,
                        column -> values == null || sets(row, column)
                                ? batch.value(row, column)
                                : stored(values, column));
                for (Wait held : wanted.contains(null) ? List.<Wait>of() : leaving.getOrDefault(wanted, List.of())) {
                    if (held.holder() != row) {
                        waits.add(new Wait(row, held.holder(), held.column()));
                    }
                }
            }
        }
        return waits;
    }

    /** The last column of the index that the row changes, since the first ones tend to be foreign keys. */
    private Optional<TableColumn> changingColumn(int row, List<TableColumn> index, List<@Nullable Object> values) {
        return index.stream()
                .filter(column -> sets(row, column)
                        && !StoredValues.same(column, stored(values, column), batch.value(row, column)))
                .reduce((earlier, later) -> later);
    }

    private boolean sets(int row, TableColumn column) {
        return model.updatable.contains(column) && batch.has(row, column);
    }

    private @Nullable Object stored(List<@Nullable Object> values, TableColumn column) {
        return values.get(columns.indexOf(column));
    }

    private static List<@Nullable Object> entry(
            List<TableColumn> index, Function<TableColumn, @Nullable Object> value) {
        List<@Nullable Object> entry = new ArrayList<>();
        index.forEach(column -> entry.add(StoredValues.folded(column, value.apply(column))));
        return entry;
    }
}
