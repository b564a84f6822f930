package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.database.BulkLoader;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.Staging;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.Rows;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** Stages through COPY into a table that the commit drops, which suits poolers that share sessions. */
final class PostgresStaging extends Staging {
    private static final String SET_JOINS =
            "SELECT set_config('enable_hashjoin', ?, true), set_config('enable_mergejoin', ?, true)";

    private final Dialect dialect;

    PostgresStaging(Dialect dialect) {
        this.dialect = dialect;
    }

    @Override
    protected String open(Connection connection, String name, String select, List<TableColumn> columns)
            throws SQLException {
        // One that is used again takes no further locks, of which a long transaction could run out.
        if (Statements.texts(connection, "SELECT 1 WHERE to_regclass(?) IS NOT NULL", "pg_temp." + name)
                .isEmpty()) {
            Statements.execute(connection, "CREATE TEMPORARY TABLE " + name + " ON COMMIT DROP AS " + select);
        } else {
            Statements.execute(connection, "TRUNCATE pg_temp." + name);
        }
        return "pg_temp." + name;
    }

    @Override
    protected BulkLoader loader(Table stage) {
        BulkLoader batches = dialect.batchLoader(stage);
        return Pgjdbc.PRESENT ? new CopyLoader(dialect, stage, batches) : batches;
    }

    @Override
    public String update(String table, String stage, List<String> columns, String match) {
        return "UPDATE " + table + " t SET " + assignments("", columns) + " FROM " + stage + " s WHERE " + match;
    }

    @Override
    public String delete(String table, String stage, List<String> key, String match) {
        return "DELETE FROM " + table + " t USING " + stage + " s WHERE " + match;
    }

    /** A lock needs the right to update, and hides the rows that a policy keeps from updates. */
    @Override
    public String holding(Connection connection, Table table) throws SQLException {
        String lockable =
                """
                SELECT 1 FROM pg_class WHERE oid = to_regclass(?) AND relkind IN ('r', 'p')
                AND has_any_column_privilege(oid, 'UPDATE') AND NOT row_security_active(oid)""";
        return Statements.texts(connection, lockable, table.sql()).isEmpty() ? "" : " FOR KEY SHARE";
    }

    /** A stage has no statistics, and the planner would often read the whole table for each batch. */
    @Override
    public Session session(Connection connection, boolean indexed, List<TableColumn> columns, Rows rows)
            throws SQLException {
        Session parsing = TextSettings.whileParsing(connection, columns);
        if (!indexed) {
            return parsing;
        }
        List<String> before = Statements.texts(
                connection,
                "SELECT current_setting(name) FROM unnest(ARRAY['enable_hashjoin', 'enable_mergejoin']) name");
        Statements.texts(connection, SET_JOINS, "off", "off");
        return () -> {
            Statements.texts(connection, SET_JOINS, before.get(0), before.get(1));
            parsing.close();
        };
    }
}
