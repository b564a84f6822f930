package io.github.camelpipeline.internal.database.sqlite;

import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.Transactions;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.OptionalLong;

/** RAISE(ROLLBACK) and ON CONFLICT ROLLBACK end a transaction without the driver's knowledge. */
final class SqliteTransactions extends Transactions {

    @Override
    public void rollBack(Connection connection) throws SQLException {
        try {
            connection.rollback();
        } catch (SQLException e) {
            // The driver counts on an open transaction. Without one, each later statement would commit by itself.
            Statements.execute(connection, "BEGIN");
        }
    }

    @Override
    public OptionalLong rowsWritten(Connection connection) throws SQLException {
        return OptionalLong.of(Statements.query(connection, "SELECT total_changes()", row -> row.getLong(1))
                .get(0));
    }
}
