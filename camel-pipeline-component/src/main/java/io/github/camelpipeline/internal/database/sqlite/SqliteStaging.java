package io.github.camelpipeline.internal.database.sqlite;

import io.github.camelpipeline.internal.database.BatchLoader;
import io.github.camelpipeline.internal.database.BulkLoader;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.Staging;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** Stages in the connection's temporary database. */
final class SqliteStaging extends Staging {
    private final Dialect dialect;

    SqliteStaging(Dialect dialect) {
        this.dialect = dialect;
    }

    @Override
    protected String open(Connection connection, String name, String select, List<TableColumn> columns)
            throws SQLException {
        Statements.execute(connection, "CREATE TEMP TABLE IF NOT EXISTS " + name + " AS " + select);
        return "temp." + name;
    }

    @Override
    protected void close(Connection connection, String stage) throws SQLException {
        Statements.execute(connection, "DROP TABLE IF EXISTS " + stage);
    }

    @Override
    protected BulkLoader loader(Table stage) {
        return new BatchLoader(dialect, stage);
    }

    @Override
    public String update(String table, String stage, List<String> columns, String match) {
        return "UPDATE " + table + " AS t SET " + assignments("", columns) + " FROM " + stage + " s WHERE " + match;
    }

    @Override
    public String delete(String table, String stage, List<String> key, String match) {
        return "DELETE FROM " + table + " WHERE (" + String.join(", ", key) + ") IN (SELECT t."
                + String.join(", t.", key) + " FROM " + join(table, stage, match) + ")";
    }

    @Override
    public String join(String table, String stage, String match) {
        return stage + " s CROSS JOIN " + table + " t ON " + match;
    }
}
