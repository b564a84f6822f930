package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.database.Staging;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.ValueType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;

/**
 * Fixes the settings by which the server prints and parses values. Each change ends with its transaction, so a pooler
 * never hands it to another client.
 */
final class TextSettings {
    private static final String PRINTING = "(SELECT set_config('IntervalStyle', 'postgres', true)"
            + " || set_config('extra_float_digits', '3', true) || set_config('bytea_output', 'hex', true))";

    /** Returns each setting that it changed, with its old value. OFFSET fixes the order of reading and changing. */
    private static final String PARSING =
            """
            SELECT name, was, set_config(name, wanted, true)
            FROM (SELECT name, wanted, current_setting(name) AS was
                  FROM (VALUES ('array_nulls', 'on'), ('IntervalStyle', 'postgres'), ('xmloption', 'content'))
                  AS fixed (name, wanted) OFFSET 0) setting
            WHERE was <> wanted""";

    private TextSettings() {}

    /**
     * The expression, with the settings fixed before its first value is printed. A query in auto-commit mode is a
     * transaction of its own, so the change has to be part of it. The server runs the subquery once.
     */
    static String whilePrinting(String expression) {
        return "CASE WHEN " + PRINTING + " IS NOT NULL THEN " + expression + " END";
    }

    /** Fixes the settings in the open transaction if a column travels as text. Closing puts the old ones back. */
    static Staging.Session whileParsing(Connection connection, List<TableColumn> columns) throws SQLException {
        List<Map.Entry<String, String>> changed = columns.stream().anyMatch(column -> column.type() == ValueType.OTHER)
                ? Statements.query(connection, PARSING, row -> Map.entry(row.getString(1), row.getString(2)))
                : List.of();
        return () -> {
            for (Map.Entry<String, String> setting : changed) {
                Statements.texts(connection, "SELECT set_config(?, ?, true)", setting.getKey(), setting.getValue());
            }
        };
    }
}
