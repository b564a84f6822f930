package io.github.camelpipeline.internal.database.keyed;

import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A table whose rows are addressed by a key.
 *
 * @param version a column that keeps a change from applying to a row with a greater value in it
 */
public record KeyedTable(
        Dialect dialect, Table table, List<TableColumn> key, @Nullable TableColumn version, int timeoutSeconds) {
    /** Whether the key contains one that is unique, so that an index finds each row. */
    public boolean isIndexed() {
        List<String> names = key.stream().map(TableColumn::name).toList();
        return table.uniqueKeys().stream().anyMatch(names::containsAll);
    }

    String quote(TableColumn column) {
        return dialect.catalog().quote(column.name());
    }

    /** The condition under which a row with these columns changes a stored one; {@code value} names its values. */
    String match(String prefix, List<TableColumn> columns, Function<TableColumn, String> value) {
        String match = key.stream()
                .map(column -> prefix + quote(column) + " "
                        + dialect.values().mapping(column).keyEquality() + " " + value.apply(column))
                .collect(Collectors.joining(" AND "));
        if (version == null || !guards(columns)) {
            return match;
        }
        String stored = prefix + quote(version);
        return match + " AND (" + stored + " IS NULL OR " + stored + " <= " + value.apply(version) + ")";
    }

    boolean guards(List<TableColumn> columns) {
        return version != null && columns.contains(version) && !key.contains(version);
    }

    String select(String prefix, List<TableColumn> wanted) {
        return wanted.stream()
                .map(column -> ", " + dialect.values().select(column, stored(prefix, column)))
                .collect(Collectors.joining());
    }

    private String stored(String prefix, TableColumn column) {
        return dialect.staging()
                .map(staging -> staging.stored(table, column, prefix, quote(column)))
                .orElse(prefix + quote(column));
    }

    /** The values that {@link #select} lists, which follow one other column. */
    List<@Nullable Object> read(ResultSet result, List<TableColumn> wanted) throws SQLException {
        if (wanted.isEmpty()) {
            return List.of();
        }
        List<@Nullable Object> values = new ArrayList<>();
        for (TableColumn column : wanted) {
            values.add(dialect.values().getter(column).get(result, values.size() + 2));
        }
        return values;
    }
}
