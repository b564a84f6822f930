package io.github.camelpipeline.internal.database.postgresql;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.postgresql.PGConnection;

/** PgBouncer and its like may give each transaction another server process, which lacks the statements prepared before. */
final class Poolers {
    private Poolers() {}

    /** A pooler makes up the process id that it gives the client. */
    static boolean standsBetween(Connection connection) throws SQLException {
        if (!connection.isWrapperFor(PGConnection.class)) {
            return false;
        }
        PGConnection driver = connection.unwrap(PGConnection.class);
        // As SQL and not as a prepared statement, which is what might fail.
        try (Statement statement = connection.createStatement();
                ResultSet process = statement.executeQuery("SELECT pg_backend_pid()")) {
            return process.next() && process.getInt(1) != driver.getBackendPID();
        }
    }

    /** It stays so for the connection's other users, whose named statements would fail in the same way. */
    static void avoidNamedStatements(Connection connection) throws SQLException {
        if (connection.isWrapperFor(PGConnection.class)) {
            connection.unwrap(PGConnection.class).setPrepareThreshold(0);
        }
    }
}
