package io.github.camelpipeline.internal.database;

import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A statement's time limit, which closing takes back: H2 keeps it for the whole connection. */
final class BatchTimeout implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BatchTimeout.class);
    private static final BatchTimeout UNCHANGED = new BatchTimeout(null, 0);

    private final @Nullable Statement statement;
    private final int before;

    private BatchTimeout(@Nullable Statement statement, int before) {
        this.statement = statement;
        this.before = before;
    }

    /** Sets the limit, unless it is 0 or the driver has none. Close the result before the statement. */
    static BatchTimeout set(Statement statement, int seconds) throws SQLException {
        if (seconds == 0) {
            return UNCHANGED;
        }
        try {
            int before = statement.getQueryTimeout();
            statement.setQueryTimeout(seconds);
            return new BatchTimeout(statement, before);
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
