package io.github.camelpipeline.internal.database.sqlserver;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Statements whose every result is read: the driver reports an error only when it gets that far. */
final class Sql {

    /** Makes something of a result's current row. */
    @FunctionalInterface
    interface Mapper<T> {
        T map(ResultSet row) throws SQLException;
    }

    private Sql() {}

    /** As a plain batch, so that a temporary table or a SET outlives it. */
    static void execute(Connection connection, String sql, int timeoutSeconds) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.setQueryTimeout(timeoutSeconds);
            drain(statement, statement.execute(sql));
        }
    }

    static void drain(Statement statement, boolean atResult) throws SQLException {
        for (boolean result = atResult; result || statement.getUpdateCount() != -1; ) {
            result = statement.getMoreResults();
        }
    }

    static <T> List<T> query(Connection connection, String sql, Mapper<T> mapper, String... parameters)
            throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int place = 0; place < parameters.length; place++) {
                statement.setNString(place + 1, parameters[place]);
            }
            List<T> rows = new ArrayList<>();
            try (ResultSet result = statement.executeQuery()) {
                while (result.next()) {
                    rows.add(mapper.map(result));
                }
            }
            return rows;
        }
    }

    static List<String> texts(Connection connection, String sql, String... parameters) throws SQLException {
        return query(connection, sql, row -> Objects.toString(row.getString(1), ""), parameters);
    }
}
