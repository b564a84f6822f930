package io.github.camelpipeline.internal.database;

import io.github.camelpipeline.rows.Rows;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;

/** Inserts through JDBC batches, which every driver has. */
public class BatchLoader implements BulkLoader {
    private final Dialect dialect;
    private final Table table;

    public BatchLoader(Dialect dialect, Table table) {
        this.dialect = dialect;
        this.table = table;
    }

    @Override
    public void insert(Connection connection, List<TableColumn> columns, Rows rows, int timeoutSeconds)
            throws SQLException {
        Values values = dialect.values();
        try (PreparedStatement statement = connection.prepareStatement(sql(columns));
                QueryTimeout timeout = QueryTimeout.of(statement, timeoutSeconds)) {
            for (int row = 0; row < rows.size(); row++) {
                for (int column = 0; column < columns.size(); column++) {
                    values.bind(statement, column + 1, columns.get(column), rows.value(row, column));
                }
                statement.addBatch();
            }
            timeout.statement().executeBatch();
            inspect(statement);
        }
    }

    /** A chance to refuse what the database only warned about. */
    protected void inspect(PreparedStatement executed) throws SQLException {}

    /** What stands between the column list and VALUES when identity columns get a value. */
    protected String identityOverride() {
        return "";
    }

    /** What follows the table's name when no column gets a value. */
    protected String allDefaults() {
        return "DEFAULT VALUES";
    }

    private String sql(List<TableColumn> columns) {
        if (columns.isEmpty()) {
            return "INSERT INTO " + table.sql() + " " + allDefaults();
        }
        boolean identity = columns.stream().anyMatch(column -> column.fill() == TableColumn.Fill.IDENTITY);
        return "INSERT INTO " + table.sql() + " (" + dialect.catalog().quote(columns) + ") "
                + (identity ? identityOverride() : "")
                + columns.stream()
                        .map(dialect.values()::placeholder)
                        .collect(Collectors.joining(", ", " VALUES (", ")"));
    }
}
