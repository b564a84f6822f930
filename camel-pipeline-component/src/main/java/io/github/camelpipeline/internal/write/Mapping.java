package io.github.camelpipeline.internal.write;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.file.Expected;
import io.github.camelpipeline.internal.step.ColumnSpecs;
import io.github.camelpipeline.internal.step.ColumnValues;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.Row;
import io.github.camelpipeline.rows.Rows;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the fields of the input into the columns of a table.
 *
 * @param pairs the field for each column that does not go by its name
 * @param json the field, or * for the whole row, for each column that takes it as JSON
 */
public record Mapping(
        Map<String, String> pairs,
        List<String> ignored,
        UnaryOperator<String> resolver,
        Map<String, Function<Object, ? extends @Nullable Object>> converters,
        Map<String, String> json,
        ColumnSpecs specs) {

    /** Fields go by their names, unchanged. */
    public static final Mapping NONE = new Mapping(
            Map.of(), List.of(), UnaryOperator.identity(), Map.of(), Map.of(), new ColumnSpecs(null, false));

    private static final String WHOLE_ROW = "*";

    /** The fields that the options name. */
    public Set<String> namedFields() {
        return Stream.of(pairs.values(), json.values(), ignored)
                .flatMap(Collection::stream)
                .collect(Collectors.toSet());
    }

    void verify(Table table) {
        pairs.keySet().forEach(column -> table.require(column, "column." + column));
        converters.keySet().forEach(column -> table.require(column, "converter." + column));
        json.keySet().forEach(column -> table.require(column, "json." + column));
    }

    /** The rows with each field under its column's name, where the table has one. */
    Rows apply(
            Rows input,
            Table table,
            Map<String, Function<Row, ? extends @Nullable Object>> computed,
            Map<Integer, RowFailure> failures,
            AtomicInteger cuts) {
        Rows typed = specs.apply(input, name -> false, failures, cuts);
        Set<String> filled = Stream.of(pairs.keySet(), json.keySet(), computed.keySet())
                .flatMap(Set::stream)
                .map(column -> table.require(column, "expression." + column).name())
                .collect(Collectors.toSet());
        List<Column> columns = new ArrayList<>();
        List<Integer> places = new ArrayList<>();
        Set<Integer> taken =
                namedFields().stream().map(field -> placeOf(field, input)).collect(Collectors.toSet());
        Function<String, Optional<TableColumn>> finder = table.finder();
        for (int place = 0; place < input.columns().size(); place++) {
            Column field = typed.columns().get(place);
            Optional<TableColumn> column = columnFor(field.name(), finder);
            boolean elsewhere =
                    column.isPresent() ? filled.contains(column.get().name()) : json.containsValue(WHOLE_ROW);
            if (!taken.contains(place) && !elsewhere) {
                add(
                        columns,
                        new Column(column.map(TableColumn::name).orElse(field.name()), field.type()),
                        field.name(),
                        table);
                places.add(place);
            }
        }
        BiConsumer<String, String> pair = (column, field) -> {
            int place = placeOf(field, input);
            if (place >= 0) {
                add(
                        columns,
                        new Column(
                                table.require(column, "").name(),
                                typed.columns().get(place).type()),
                        field,
                        table);
                places.add(place);
            }
        };
        pairs.forEach(pair);
        json.forEach(pair);
        Rows rows = typed.project(
                columns, places.stream().mapToInt(Integer::intValue).toArray());
        rows = fill(rows, typed, table, computed, failures);
        rows = specs.apply(rows, name -> placeOf(name, input) >= 0, failures, cuts);
        for (Map.Entry<String, Function<Object, ? extends @Nullable Object>> converter : converters.entrySet()) {
            int place = rows.columnIndex(table.require(converter.getKey(), "").name());
            rows = place < 0 ? rows : ColumnValues.map(rows, place, converter.getValue(), failures);
        }
        return rows;
    }

    private Rows fill(
            Rows mapped,
            Rows input,
            Table table,
            Map<String, Function<Row, ? extends @Nullable Object>> computed,
            Map<Integer, RowFailure> failures) {
        Rows rows = mapped;
        for (Map.Entry<String, String> entry : json.entrySet()) {
            String column = table.require(entry.getKey(), "").name();
            if (entry.getValue().equals(WHOLE_ROW)) {
                rows = ColumnValues.add(
                        rows,
                        column,
                        input,
                        row -> {
                            Map<String, @Nullable Object> kept = new LinkedHashMap<>(row);
                            kept.keySet().removeIf(field -> ignored.stream().anyMatch(field::equalsIgnoreCase));
                            return Json.write(kept);
                        },
                        failures);
            } else if (rows.columnIndex(column) >= 0) {
                rows = ColumnValues.map(rows, rows.columnIndex(column), Json::write, failures);
            }
        }
        for (Map.Entry<String, Function<Row, ? extends @Nullable Object>> entry : computed.entrySet()) {
            rows = ColumnValues.add(rows, table.require(entry.getKey(), "").name(), input, entry.getValue(), failures);
        }
        return rows;
    }

    /** What a file's header may name, and where each of its fields goes. */
    Expected expected(Table table, boolean computes) {
        List<String> names = Stream.of(
                        namedFields(),
                        specs.columns(),
                        table.columns().stream().map(TableColumn::name).toList())
                .flatMap(Collection::stream)
                .distinct()
                .toList();
        boolean anyName = computes
                || json.containsValue(WHOLE_ROW)
                || table.columns().stream()
                        .map(TableColumn::name)
                        .anyMatch(name -> !name.equals(resolver.apply(name))
                                && !Names.snakeCase(name).equals(resolver.apply(name)));
        Function<String, Optional<TableColumn>> finder = table.finder();
        return new Expected(names, !anyName, List.of(), field -> pairs.entrySet().stream()
                .filter(pair -> pair.getValue().equalsIgnoreCase(field))
                .findFirst()
                .flatMap(pair -> table.find(pair.getKey()))
                .or(() -> columnFor(field, finder))
                .filter(column -> ignored.stream().noneMatch(field::equalsIgnoreCase) && !takesText(field, column)));
    }

    /** Whether the user's own options read the field's text. */
    private boolean takesText(String field, TableColumn column) {
        return converters.keySet().stream().anyMatch(column.name()::equalsIgnoreCase)
                || (!Number.class.isAssignableFrom(column.type().javaType())
                        && specs.columns().stream()
                                .anyMatch(
                                        name -> name.equalsIgnoreCase(field) || name.equalsIgnoreCase(column.name())));
    }

    /** The name under which the input has a column, or would have it. */
    String fieldFor(TableColumn column, Rows input, Table table) {
        Stream<String> paired = pairs.entrySet().stream()
                .filter(pair -> table.find(pair.getKey()).equals(Optional.of(column)))
                .map(pair -> Names.match(pair.getValue(), input.columns(), Column::name)
                        .map(Column::name)
                        .orElse(pair.getValue()));
        Stream<String> named = input.columns().stream().map(Column::name).filter(field -> columnFor(field, table::find)
                .equals(Optional.of(column)));
        return Stream.concat(paired, named).findFirst().orElse(column.name());
    }

    private Optional<TableColumn> columnFor(String field, Function<String, Optional<TableColumn>> finder) {
        return Optional.ofNullable(resolver.apply(field)).flatMap(finder).or(() -> finder.apply(field));
    }

    private static int placeOf(String field, Rows input) {
        return Names.match(field, input.columns(), Column::name)
                .map(column -> input.columnIndex(column.name()))
                .orElse(-1);
    }

    private static void add(List<Column> columns, Column column, String field, Table table) {
        if (columns.stream().anyMatch(other -> other.name().equals(column.name()))) {
            throw new SetupException("The input's field " + field + " and another both match column " + column.name()
                    + " of " + table.name() + ": name one in ignoreFields");
        }
        columns.add(column);
    }
}
