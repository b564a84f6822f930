package io.github.camelpipeline.internal.database;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;

/** Limits one statement's time, and takes the limit off again, since H2 applies it to the whole connection. */
public final class QueryTimeout implements AutoCloseable {
    private final PreparedStatement statement;
    private final int before;

    private QueryTimeout(PreparedStatement statement, int before) {
        this.statement = statement;
        this.before = before;
    }

    public static QueryTimeout of(PreparedStatement statement, int seconds) throws SQLException {
        try {
            int before = statement.getQueryTimeout();
            statement.setQueryTimeout(seconds);
            return new QueryTimeout(statement, before);
        } catch (SQLFeatureNotSupportedException | UnsupportedOperationException e) {
            return new QueryTimeout(statement, -1);
        }
    }

    public PreparedStatement statement() {
        return statement;
    }

    @Override
    public void close() throws SQLException {
        if (before >= 0 && !statement.isClosed()) {
            statement.setQueryTimeout(before);
        }
    }
}
