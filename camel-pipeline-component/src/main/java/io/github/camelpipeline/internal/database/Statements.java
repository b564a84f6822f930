package io.github.camelpipeline.internal.database;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs the short statements that ask about the catalog, the session and the library's own tables. */
public final class Statements {
    /** Makes something of a result's current row. */
    @FunctionalInterface
    public interface Mapper<T> {
        T map(ResultSet row) throws SQLException;
    }

    private Statements() {}

    public static <T> List<T> query(Connection connection, String sql, Mapper<T> mapper, @Nullable String... parameters)
            throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int place = 0; place < parameters.length; place++) {
                statement.setString(place + 1, parameters[place]);
            }
            return all(statement, mapper);
        }
    }

    /** Runs several statements in one round trip, and returns the rows of the last query among them. */
    public static <T> List<T> lastResult(
            Connection connection, String sql, int timeoutSeconds, Mapper<T> mapper, String... parameters)
            throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int place = 0; place < parameters.length; place++) {
                statement.setString(place + 1, parameters[place]);
            }
            statement.setQueryTimeout(timeoutSeconds);
            ResultSet last = null;
            for (boolean atResult = statement.execute();
                    atResult || statement.getUpdateCount() != -1;
                    atResult = statement.getMoreResults(Statement.KEEP_CURRENT_RESULT)) {
                last = atResult ? statement.getResultSet() : last;
            }
            return last == null ? List.of() : rowsOf(last, mapper);
        }
    }

    /** As {@link #query}, for a driver whose settings can make it send plain text in a narrow code page. */
    public static <T> List<T> queryInUnicode(Connection connection, String sql, Mapper<T> mapper, String... parameters)
            throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int place = 0; place < parameters.length; place++) {
                statement.setNString(place + 1, parameters[place]);
            }
            return all(statement, mapper);
        }
    }

    /** The first column of each row. */
    public static List<String> texts(Connection connection, String sql, @Nullable String... parameters)
            throws SQLException {
        return query(connection, sql, row -> row.getString(1), parameters);
    }

    /** The first column of each row, with the empty string for NULL. */
    public static List<String> textsInUnicode(Connection connection, String sql, String... parameters)
            throws SQLException {
        return queryInUnicode(connection, sql, row -> Objects.toString(row.getString(1), ""), parameters);
    }

    /** The rows of a query whose parameters are set. */
    public static <T> List<T> all(PreparedStatement statement, Mapper<T> mapper) throws SQLException {
        try (ResultSet result = statement.executeQuery()) {
            return rowsOf(result, mapper);
        }
    }

    private static <T> List<T> rowsOf(ResultSet result, Mapper<T> mapper) throws SQLException {
        List<T> rows = new ArrayList<>();
        while (result.next()) {
            rows.add(mapper.map(result));
        }
        return rows;
    }

    public static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Runs a batch and returns the number of rows changed. A statement whose count the driver does not tell counts as one. */
    public static int executeBatch(Statement statement) throws SQLException {
        return Arrays.stream(statement.executeBatch())
                .map(count -> count < 0 ? 1 : count)
                .sum();
    }

    /** Runs several statements in one text. They are not prepared, so a temporary table or a SET outlives them. */
    public static void executeAll(Connection connection, String sql, int timeoutSeconds) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.setQueryTimeout(timeoutSeconds);
            drain(statement, statement.execute(sql));
        }
    }

    /** Reads every result, since SQL Server's driver reports an error only when it gets that far. */
    public static void drain(Statement statement, boolean atResult) throws SQLException {
        for (boolean result = atResult; result || statement.getUpdateCount() != -1; ) {
            result = statement.getMoreResults();
        }
    }
}
