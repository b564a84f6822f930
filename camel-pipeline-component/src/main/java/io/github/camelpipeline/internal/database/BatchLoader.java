package io.github.camelpipeline.internal.database;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.Rows;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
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
    public int insert(Connection connection, List<TableColumn> columns, Rows rows, int timeoutSeconds)
            throws SQLException {

        try (PreparedStatement statement = connection.prepareStatement(sql(columns));
                QueryTimeout timeout = QueryTimeout.of(statement, timeoutSeconds)) {
            ColumnMapping[] mappings = mappings(columns);
            for (int row = 0; row < rows.size(); row++) {
                bind(statement, mappings, rows, row);
                statement.addBatch();
            }
            int stored = Statements.executeBatch(timeout.statement());
            inspect(statement);
            return stored;
        }
    }

    /** Inserts as {@link #insert} does, and returns for each row the values that the database generated for some columns. */
    public List<List<Object>> insertReturning(
            Connection connection,
            List<TableColumn> columns,
            Rows rows,
            List<TableColumn> generated,
            int timeoutSeconds)
            throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(
                        sql(columns), generated.stream().map(TableColumn::name).toArray(String[]::new));
                QueryTimeout timeout = QueryTimeout.of(statement, timeoutSeconds)) {
            ColumnMapping[] mappings = mappings(columns);
            for (int row = 0; row < rows.size(); row++) {
                bind(statement, mappings, rows, row);
                statement.addBatch();
            }
            timeout.statement().executeBatch();
            inspect(statement);
            try (ResultSet keys = statement.getGeneratedKeys()) {
                return read(keys, generated);
            }
        }
    }

    protected final List<List<Object>> read(ResultSet result, List<TableColumn> generated) throws SQLException {
        List<List<Object>> rows = new ArrayList<>();
        while (result.next()) {
            List<Object> row = new ArrayList<>();
            for (TableColumn column : generated) {
                row.add(requireNonNull(
                        dialect.values().getter(column).get(result, row.size() + 1), "The database generated no key"));
            }
            rows.add(row);
        }
        return rows;
    }

    protected final ColumnMapping[] mappings(List<TableColumn> columns) {
        return dialect.values().mappings(columns);
    }

    protected static void bind(PreparedStatement statement, ColumnMapping[] mappings, Rows rows, int row)
            throws SQLException {
        for (int column = 0; column < mappings.length; column++) {
            mappings[column].bind(statement, column + 1, rows.value(row, column));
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

    protected String sql(List<TableColumn> columns) {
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
