package io.github.camelpipeline.internal.database.sqlite;

import io.github.camelpipeline.internal.database.BatchLoader;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.QueryTimeout;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.Rows;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Learns generated values through RETURNING, since the driver tells none after a batch. */
final class ReturningLoader extends BatchLoader {
    private final Catalog catalog;

    ReturningLoader(Dialect dialect, Table table) {
        super(dialect, table);
        this.catalog = dialect.catalog();
    }

    @Override
    public List<List<Object>> insertReturning(
            Connection connection,
            List<TableColumn> columns,
            Rows rows,
            List<TableColumn> generated,
            int timeoutSeconds)
            throws SQLException {
        List<List<Object>> keys = new ArrayList<>();
        try (PreparedStatement statement =
                        connection.prepareStatement(sql(columns) + " RETURNING " + catalog.quote(generated));
                QueryTimeout timeout = QueryTimeout.of(statement, timeoutSeconds)) {
            for (int row = 0; row < rows.size(); row++) {
                bind(statement, mappings(columns), rows, row);
                try (ResultSet key = timeout.statement().executeQuery()) {
                    keys.addAll(read(key, generated));
                }
            }
        }
        return keys;
    }
}
