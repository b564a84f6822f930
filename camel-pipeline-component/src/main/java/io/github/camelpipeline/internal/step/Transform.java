package io.github.camelpipeline.internal.step;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.batch.RowStep;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.Origin;
import io.github.camelpipeline.rows.Row;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.ValueType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A function on each row, and then a choice of columns. */
public final class Transform {
    private final @Nullable Workers workers;
    private final List<String> select;
    private final List<String> drop;
    private final Map<String, String> rename;
    private final Collection<String> used;

    /**
     * Without workers there is no function.
     *
     * @param used the columns that the function is known to need
     */
    public Transform(
            @Nullable Workers workers,
            Collection<String> used,
            List<String> select,
            List<String> drop,
            Map<String, String> rename) {
        this.workers = workers;
        this.used = used;
        this.select = select;
        this.drop = drop;
        this.rename = rename;
    }

    /** The function gives null for a row that is to be left out. */
    public RowStep with(Function<Row, @Nullable Map<String, ?>> function, Guard guard) {
        return (rows, tolerated) -> {
            RowStep.Outcome outcome =
                    workers == null ? new RowStep.Outcome(rows, List.of()) : call(rows, workers, function, guard);
            // With no result at all, nothing tells which columns there would be.
            boolean anyResult = outcome.places().length > outcome.failures().size();
            return anyResult ? outcome.with(shape(outcome.rows())) : outcome;
        };
    }

    private RowStep.Outcome call(
            Rows rows, Workers threads, Function<Row, @Nullable Map<String, ?>> function, Guard guard)
            throws InterruptedException {
        for (String name : used) {
            int place = Nearest.column(rows, name, "an expression");
            if (place >= 0 && rows.columnIndex(name) < 0) {
                throw new SetupException("An expression names " + name + ", which the rows spell "
                        + rows.columns().get(place).name());
            }
        }
        List<Map<String, ?>> results = new ArrayList<>(Collections.nCopies(rows.size(), Map.of()));
        boolean[] leftOut = new boolean[rows.size()];
        Map<Integer, RowFailure> failures = new java.util.concurrent.ConcurrentSkipListMap<>();
        int[] done = threads.run(rows.size(), rows.hasKinds(), row -> {
            guard.requireWanted();
            try {
                Map<String, ?> result = isBareDelete(rows, row) ? rows.get(row) : function.apply(rows.get(row));
                leftOut[row] = result == null;
                results.set(row, result == null ? Map.of() : result);
            } catch (SetupException e) {
                throw e;
            } catch (RuntimeException e) {
                guard.requireRowsFault(e);
                failures.put(row, ColumnValues.failure(row, null, null, e));
            }
        });
        int[] kept = Arrays.stream(done).filter(row -> !leftOut[row]).toArray();
        return new RowStep.Outcome(
                like(rows, Rows.of(results)), List.copyOf(failures.values()), kept, rows.size() - done.length);
    }

    /** Whether it is a delete that came with no more than its key. */
    static boolean isBareDelete(Rows rows, int row) {
        if (rows.kind(row) != RowKind.DELETE) {
            return false;
        }
        Origin origin = rows.origin(row);
        return origin.key().isEmpty() || origin.values().size() <= origin.key().size();
    }

    /** The results, with the kinds and origins of the input, and its types where the values do not tell. */
    private static Rows like(Rows input, Rows results) {
        List<Column> columns = new ArrayList<>();
        for (Column column : results.columns()) {
            int before = input.columnIndex(column.name());
            int now = columns.size();
            Column old = before < 0 ? column : input.columns().get(before);
            columns.add(
                    IntStream.range(0, results.size())
                                    .allMatch(row -> results.value(row, now) == null
                                            || (old.type() != ValueType.OTHER
                                                    && old.type().javaType().isInstance(results.value(row, now))))
                            ? old
                            : column);
        }
        Rows typed = results.project(columns, IntStream.range(0, columns.size()).toArray())
                .withOrigins(input::origin);
        return input.hasKinds()
                ? typed.withKinds(
                        IntStream.range(0, input.size()).mapToObj(input::kind).toList())
                : typed;
    }

    private Rows shape(Rows rows) {
        Set<Integer> dropped =
                drop.stream().map(name -> Nearest.column(rows, name, "drop")).collect(Collectors.toSet());
        Map<Integer, String> names = new HashMap<>();
        rename.forEach((name, to) -> names.put(Nearest.column(rows, name, "rename." + name), to));
        int[] places = (select.isEmpty()
                        ? IntStream.range(0, rows.columns().size())
                        : select.stream().mapToInt(name -> Nearest.column(rows, name, "select")))
                .filter(place -> place >= 0 && !dropped.contains(place))
                .distinct()
                .toArray();
        List<Column> columns = Arrays.stream(places)
                .mapToObj(place -> new Column(
                        names.getOrDefault(place, rows.columns().get(place).name()),
                        rows.columns().get(place).type()))
                .toList();
        if (columns.stream().map(Column::name).distinct().count() < columns.size()) {
            throw new SetupException("rename gives two columns one name: drop the other, of "
                    + columns.stream().map(Column::name).toList());
        }
        return rows.project(columns, places);
    }
}
