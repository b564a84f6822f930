package io.github.camelpipeline.internal.database;

import io.github.camelpipeline.rows.Rows;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Collectors;

/** The SQL by which a database changes a table, called {@code t}, from a temporary one, called {@code s}. */
public abstract class Staging {
    /** The column in which the stage numbers its rows. */
    protected static final String NUMBER = "pipeline_row";

    /** Settings that hold while the statements run. */
    @FunctionalInterface
    public interface Session extends AutoCloseable {
        @Override
        void close() throws SQLException;
    }

    /**
     * Makes sure that there is an empty temporary table, without committing anything.
     *
     * @param name the same for all stages of the same shape
     * @param select an empty query that gives the stage its columns
     * @return the stage's name in SQL
     */
    protected abstract String open(Connection connection, String name, String select) throws SQLException;

    /** Drops the stage, if the end of the transaction will not. */
    protected void close(Connection connection, String stage) throws SQLException {}

    protected abstract BulkLoader loader(Table stage);

    /** Sets columns, given by their quoted names, in the rows that match. */
    protected abstract String update(String table, String stage, List<String> columns, String match);

    protected abstract String delete(String table, String stage, List<String> key, String match);

    /** Joins with the stage as the outer table, so that the big one is reached by its index. */
    protected String join(String table, String stage, String match) {
        return stage + " s JOIN " + table + " t ON " + match;
    }

    /** What makes a query see rows that were committed after its transaction began. */
    public String latest() {
        return "";
    }

    /** Prepares for statements that write these rows; {@code indexed} if an index covers the key. */
    public Session session(Connection connection, boolean indexed, List<TableColumn> columns, Rows rows)
            throws SQLException {
        return () -> {};
    }

    protected static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    protected static String assignments(String prefix, List<String> columns) {
        return columns.stream()
                .map(column -> prefix + column + " = s." + column)
                .collect(Collectors.joining(", "));
    }
}
