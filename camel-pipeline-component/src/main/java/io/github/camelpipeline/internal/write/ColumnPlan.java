package io.github.camelpipeline.internal.write;

import io.github.camelpipeline.internal.database.Names;
import io.github.camelpipeline.internal.database.SetupException;
import io.github.camelpipeline.internal.database.Table;
import io.github.camelpipeline.internal.database.TableColumn;
import io.github.camelpipeline.options.WriterOptions;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.Rows;
import java.util.ArrayList;
import java.util.List;

/**
 * Which column of the input goes into which column of the table.
 *
 * @param places for each of the columns, its place in the input
 */
record ColumnPlan(List<Column> input, List<TableColumn> columns, List<Integer> places) {

    /** Matches by name, exactly first and then ignoring case. Tells of each column that is left to the database. */
    static ColumnPlan match(
            List<Column> input,
            Table table,
            List<String> required,
            WriterOptions options,
            java.util.function.Consumer<TableColumn> leftOut) {
        for (String name : required) {
            if (Names.match(name, input, Column::name).isEmpty()) {
                throw new SetupException("The input for " + table.name() + " has no column " + name
                        + ", which the columns option requires. It has "
                        + input.stream().map(Column::name).toList());
            }
        }
        List<TableColumn> wanted = required.isEmpty() ? table.columns() : table.require(required, "columns");
        List<TableColumn> columns = new ArrayList<>();
        List<Integer> places = new ArrayList<>();
        for (int place = 0; place < input.size(); place++) {
            String name = input.get(place).name();
            TableColumn column = table.find(name).filter(wanted::contains).orElse(null);
            if (column == null) {
                if (!options.isIgnoreExtraColumns()) {
                    throw new SetupException("The input has a column " + name + " that "
                            + (table.find(name).isPresent() ? "the columns option for " : "table ") + table.name()
                            + " lacks: add it there, or set ignoreExtraColumns=true");
                }
            } else if (column.fill() == TableColumn.Fill.COMPUTED
                    || (column.fill() == TableColumn.Fill.IDENTITY && !options.isAllowIdentityInsert())) {
                leftOut.accept(column);
            } else if (columns.contains(column)) {
                throw new SetupException("The input's columns "
                        + input.get(places.get(columns.indexOf(column))).name() + " and " + name + " both match "
                        + column.name() + " of " + table.name() + ": leave one out");
            } else {
                columns.add(column);
                places.add(place);
            }
        }
        return new ColumnPlan(input, List.copyOf(columns), List.copyOf(places));
    }

    /** The input's values under the table's names. */
    Rows apply(Rows rows) {
        return rows.project(
                columns.stream().map(TableColumn::asColumn).toList(),
                places.stream().mapToInt(Integer::intValue).toArray());
    }
}
