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
import java.util.Locale;

/** Stages in a table that the commit drops, since DROP TABLE would itself commit. */
final class H2Staging extends Staging {
    private final Dialect dialect;

    H2Staging(Dialect dialect) {
        this.dialect = dialect;
    }

    @Override
    protected String open(Connection connection, String name, String select, List<TableColumn> columns)
            throws SQLException {
        // The query finds no rows. Under MODE=DB2, WITH NO DATA would be taken for an isolation level.
        Statements.execute(
                connection,
                "CREATE LOCAL TEMPORARY TABLE IF NOT EXISTS " + name + " ON COMMIT DROP TRANSACTIONAL AS " + select);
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

    @Override
    public String holding(Connection connection, Table table) {
        return table.view() ? "" : " FOR UPDATE";
    }

    /**
     * An index keeps the old spelling of a value whose case alone has changed, so this goes to the row itself. Without
     * the empty list of indexes, H2 would answer from that index again.
     */
    @Override
    public String stored(Table table, TableColumn column, String prefix, String quotedName) {
        if (table.view() || !column.typeName().toUpperCase(Locale.ROOT).contains("IGNORECASE")) {
            return prefix + quotedName;
        }
        return "(SELECT pipeline_own." + quotedName + " FROM " + table.sql()
                + " pipeline_own USE INDEX () WHERE pipeline_own._ROWID_ = "
                + (prefix.isEmpty() ? table.sql() + "." : prefix) + "_ROWID_)";
    }

    private static String merge(String table, String stage, String match) {
        return "MERGE INTO " + table + " t USING " + stage + " s ON (" + match + ") WHEN MATCHED THEN ";
    }
}
