package io.github.camelpipeline.internal.database;

import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A statement's time limit, which closing takes back: H2 keeps it for the whole connection. */
public final class QueryTimeout implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(QueryTimeout.class);
    private static final QueryTimeout UNCHANGED = new QueryTimeout(null, 0);

    private final @Nullable Statement statement;
    private final int before;

    private QueryTimeout(@Nullable Statement statement, int before) {
        this.statement = statement;
        this.before = before;
    }

    /** Sets the limit, unless it is 0 or the driver has none. Close the result before the statement. */
    public static QueryTimeout set(Statement statement, int seconds) throws SQLException {
        if (seconds == 0) {
            return UNCHANGED;
        }
        try {
            int before = statement.getQueryTimeout();
            statement.setQueryTimeout(seconds);
            return new QueryTimeout(statement, before);
        } catch (SQLFeatureNotSupportedException | UnsupportedOperationException e) {
            LOG.debug("The driver has no query timeout", e);
            return UNCHANGED;
        }
    }

    @Override
    public void close() throws SQLException {
        if (statement != null && !statement.isClosed()) {
            statement.setQueryTimeout(before);
        }
    }
}
