package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.database.BatchLoader;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.Staging;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.Rows;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** Inserts through JDBC batches, where COPY cannot be used. */
@SuppressWarnings("try")
final class InsertLoader extends BatchLoader {
    InsertLoader(Dialect dialect, Table table) {
        super(dialect, table);
    }

    @Override
    public int insert(Connection connection, List<TableColumn> columns, Rows rows, int timeoutSeconds)
            throws SQLException {
        try (Staging.Session ignored = TextSettings.whileParsing(connection, columns)) {
            return super.insert(connection, columns, rows, timeoutSeconds);
        }
    }

    @Override
    public List<List<Object>> insertReturning(
            Connection connection,
            List<TableColumn> columns,
            Rows rows,
            List<TableColumn> generated,
            int timeoutSeconds)
            throws SQLException {
        try (Staging.Session ignored = TextSettings.whileParsing(connection, columns)) {
            return super.insertReturning(connection, columns, rows, generated, timeoutSeconds);
        }
    }

    @Override
    protected String identityOverride() {
        return "OVERRIDING SYSTEM VALUE";
    }
}
