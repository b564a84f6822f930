package io.github.camelpipeline.internal.database.schema;

import io.github.camelpipeline.SetupException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A table or view as its database describes it.
 *
 * @param sql its qualified and quoted name
 * @param uniqueKeys the columns of each unique index that covers all rows, the primary key included
 */
public record Table(
        TableName name,
        String sql,
        boolean view,
        List<TableColumn> columns,
        List<String> primaryKey,
        List<List<String>> uniqueKeys) {

    /** The column with exactly this name, or else the only one that differs from it in case alone. */
    public Optional<TableColumn> find(String column) {
        return Names.match(column, columns, TableColumn::name);
    }

    /** As {@link #find}, for many names: each look-up takes no longer in a wide table. */
    public Function<String, Optional<TableColumn>> finder() {
        Map<String, List<TableColumn>> alike = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        columns.forEach(column -> alike.computeIfAbsent(column.name(), unused -> new ArrayList<>())
                .add(column));
        return column -> Names.match(column, alike.getOrDefault(column, List.of()), TableColumn::name);
    }

    /** The column that an option names. */
    public TableColumn require(String column, String option) {
        return find(column)
                .orElseThrow(() -> new SetupException("Table " + name + " has no column " + column + ": correct "
                        + option + ". Its columns are " + columnNames()));
    }

    public List<TableColumn> require(List<String> names, String option) {
        return names.stream().map(column -> require(column, option)).toList();
    }

    /** Whether this is a user's query, whose {@link #sql} is that query with an alias. */
    public boolean isQuery() {
        return sql.startsWith("(");
    }

    /** What stands before a column's name to qualify it. */
    public String qualifier() {
        return isQuery() ? "q" : sql;
    }

    public String columnNames() {
        return columns.stream().map(TableColumn::name).collect(Collectors.joining(", "));
    }
}
