package io.github.camelpipeline.internal.database.h2;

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

/** Stages in a table that the commit drops, since DROP TABLE would itself commit. */
final class H2Staging extends Staging {
    private final Dialect dialect;

    H2Staging(Dialect dialect) {
        this.dialect = dialect;
    }

    @Override
    protected String open(Connection connection, String name, String select, List<TableColumn> columns)
            throws SQLException {
        Statements.execute(
                connection,
                "CREATE LOCAL TEMPORARY TABLE IF NOT EXISTS " + name + " ON COMMIT DROP TRANSACTIONAL AS " + select
                        + " WITH NO DATA");
        Statements.execute(connection, "DELETE FROM " + name);
        return name;
    }

    @Override
    protected BulkLoader loader(Table stage) {
        return new BatchLoader(dialect, stage);
    }

    @Override
    public String update(String table, String stage, List<String> columns, String match) {
        return merge(table, stage, match) + "UPDATE SET " + assignments("", columns);
    }

    @Override
    public String delete(String table, String stage, List<String> key, String match) {
        return merge(table, stage, match) + "DELETE";
    }

    private static String merge(String table, String stage, String match) {
        return "MERGE INTO " + table + " t USING " + stage + " s ON (" + match + ") WHEN MATCHED THEN ";
    }
}
