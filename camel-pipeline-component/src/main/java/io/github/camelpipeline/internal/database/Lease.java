package io.github.camelpipeline.internal.database;

import java.sql.Connection;
import java.sql.SQLException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A borrowed connection, which goes back as it came and with no transaction open. */
public final class Lease implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Lease.class);

    private final Connection connection;
    private final boolean wasAutoCommit;
    private final boolean autoCommit;

    Lease(Connection connection, boolean autoCommit) throws SQLException {
        this.connection = connection;
        this.wasAutoCommit = connection.getAutoCommit();
        this.autoCommit = autoCommit;
        if (wasAutoCommit != autoCommit) {
            connection.setAutoCommit(autoCommit);
        }
    }

    public Connection connection() {
        return connection;
    }

    /** Never fails: what was committed stays so, and the database rolls back the rest of a broken connection. */
    @Override
    public void close() {
        try (connection) {
            if (!autoCommit) {
                connection.rollback();
            }
            if (wasAutoCommit != autoCommit) {
                connection.setAutoCommit(wasAutoCommit);
            }
        } catch (SQLException e) {
            LOG.debug("A connection could not be given back cleanly", e);
        }
    }
}
