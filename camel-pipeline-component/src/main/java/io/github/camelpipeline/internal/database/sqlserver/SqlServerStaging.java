package io.github.camelpipeline.internal.database.sqlserver;

import io.github.camelpipeline.internal.database.BulkLoader;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.Staging;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Stages by bulk copy into a #table. Statements see that through casts to the columns' own types. */
sealed class SqlServerStaging extends Staging permits OneUseStaging {
    private final Dialect dialect;

    SqlServerStaging(Dialect dialect) {
        this.dialect = dialect;
    }

    @Override
    protected String open(Connection connection, String name, String select, List<TableColumn> columns)
            throws SQLException {
        String stage = "#" + name;
        String definitions = IntStream.range(0, columns.size())
                .mapToObj(
                        place -> "c" + place + " " + Wire.of(columns.get(place)).sql() + " NULL")
                .collect(Collectors.joining(", "));
        Statements.execute(connection, "CREATE TABLE " + stage + " (" + definitions + ")");
        return stage;
    }

    @Override
    protected String source(String stage, List<TableColumn> columns) {
        return IntStream.range(0, columns.size())
                .mapToObj(place -> Wire.of(columns.get(place)).cast("c" + place) + " AS "
                        + dialect.catalog().quote(columns.get(place).name()))
                .collect(Collectors.joining(", ", "(SELECT ", " FROM " + stage + ")"));
    }

    @Override
    protected void close(Connection connection, String stage) throws SQLException {
        Statements.execute(connection, "DROP TABLE IF EXISTS " + stage);
    }

    @Override
    protected BulkLoader loader(Table stage) {
        return (connection, columns, rows, timeout) -> {
            BulkCopy.into(connection, stage.sql(), columns, rows, timeout);
            return rows.size();
        };
    }

    @Override
    public String update(String table, String stage, List<String> columns, String match) {
        return "UPDATE t SET " + assignments("", columns) + " FROM " + join(table, stage, match);
    }

    @Override
    public String delete(String table, String stage, List<String> key, String match) {
        return "DELETE t FROM " + join(table, stage, match);
    }

    @Override
    public String reserving() {
        return " WITH (UPDLOCK, HOLDLOCK)";
    }
}
