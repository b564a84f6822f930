package io.github.camelpipeline.internal.write;

import io.github.camelpipeline.internal.column.EncodedColumn;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.Rows;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A batch's converted rows, seen by the columns of their table. Rows are named by their places. */
record BatchRows(Table table, Rows rows) {
    boolean has(int row, TableColumn column) {
        int place = rows.columnIndex(column.name());
        return place >= 0 && !rows.isAbsent(row, place);
    }

    @Nullable
    Object value(int row, TableColumn column) {
        int place = rows.columnIndex(column.name());
        return place < 0 ? null : rows.value(row, place);
    }

    /** Whether the database draws an id for any of the rows. */
    boolean leavesIdsToDatabase() {
        return table.columns().stream()
                .filter(column -> column.fill() == TableColumn.Fill.IDENTITY)
                .mapToInt(column -> rows.columnIndex(column.name()))
                .anyMatch(place ->
                        place < 0 || IntStream.range(0, rows.size()).anyMatch(row -> rows.isAbsent(row, place)));
    }

    /** The column as its database sent it, if it is still so. */
    @Nullable
    EncodedColumn encoded(TableColumn column) {
        int place = rows.columnIndex(column.name());
        return place < 0 ? null : rows.encoded(place);
    }

    /** The rows in groups that have the same columns. */
    List<int[]> byColumns(int[] places) {
        if (Arrays.stream(places).allMatch(row -> sameColumns(places[0], row))) {
            return places.length == 0 ? List.of() : List.of(places);
        }
        Map<List<TableColumn>, IntStream.Builder> groups = new LinkedHashMap<>();
        Arrays.stream(places).forEach(row -> groups.computeIfAbsent(columnsOf(row), unused -> IntStream.builder())
                .add(row));
        return groups.values().stream().map(group -> group.build().toArray()).toList();
    }

    boolean sameColumns(int one, int other) {
        for (int column = 0; column < rows.columns().size(); column++) {
            if (rows.isAbsent(one, column) != rows.isAbsent(other, column)) {
                return false;
            }
        }
        return true;
    }

    List<TableColumn> columnsOf(int row) {
        return table.columns().stream()
                .filter(column -> {
                    int place = rows.columnIndex(column.name());
                    return place >= 0 && !rows.isAbsent(row, place);
                })
                .toList();
    }

    Rows project(int[] places, List<TableColumn> columns) {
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
