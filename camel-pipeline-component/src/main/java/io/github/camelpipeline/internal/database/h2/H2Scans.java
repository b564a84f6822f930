package io.github.camelpipeline.internal.database.h2;

import io.github.camelpipeline.internal.database.Scans;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.ValueType;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Optional;

/** H2 moves a large result to a temporary file by itself, except in a read-only database. */
final class H2Scans extends Scans {
    @Override
    public String limit(String select, int rows) {
        // Some compatibility modes refuse LIMIT; all take this.
        return select + " FETCH FIRST " + rows + " ROWS ONLY";
    }

    @Override
    public Optional<TableColumn> rowId(Connection connection, Table table) throws SQLException {
        return !table.view() && connection.isReadOnly()
                ? Optional.of(new TableColumn(
                        H2Catalog.ROW_ID,
                        ValueType.LONG,
                        Types.BIGINT,
                        "BIGINT",
                        0,
                        0,
                        false,
                        TableColumn.Fill.COMPUTED))
                : Optional.empty();
    }
}
