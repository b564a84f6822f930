package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.Transactions;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.OptionalLong;

/** PostgreSQL waits for a lock without end, so we ask it who waits. */
final class PostgresTransactions extends Transactions {
    /** A second reader that waits at the checkpoint's row does as it should. */
    private static final String WAITERS =
            """
            SELECT 1 FROM pg_stat_activity
            WHERE wait_event_type = 'Lock' AND pg_backend_pid() = ANY (pg_blocking_pids(pid))
            AND client_addr IS NOT DISTINCT FROM inet_client_addr()
            AND query_start > clock_timestamp() - ?::interval AND query NOT LIKE 'UPDATE % SET "revision" = %'""";

    @Override
    public boolean blocks(Connection connection, Thread thread, Duration running) throws SQLException {
        if (!isInDriver(thread, "org.postgresql.")) {
            return false;
        }
        // Within a transaction, the view would show what it showed the first time.
        Statements.execute(connection, "SELECT pg_stat_clear_snapshot()");
        return !Statements.texts(connection, WAITERS, running.toMillis() + " milliseconds")
                .isEmpty();
    }

    @Override
    public OptionalLong rowsWritten(Connection connection) throws SQLException {
        String sql =
                """
                SELECT COALESCE(SUM(n_tup_ins + n_tup_upd + n_tup_del), 0) FROM pg_stat_xact_user_tables
                HAVING current_setting('track_counts')::boolean""";
        return Statements.query(connection, sql, row -> row.getLong(1)).stream()
                .mapToLong(Long::longValue)
                .findFirst();
    }
}
