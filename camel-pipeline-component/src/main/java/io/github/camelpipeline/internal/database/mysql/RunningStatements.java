package io.github.camelpipeline.internal.database.mysql;

import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.Table;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * The statements that were running on a table at one moment. One may have reserved ids and have no row yet to show for
 * them, as an INSERT … ON DUPLICATE KEY UPDATE that begins with an update.
 */
final class RunningStatements {
    /** How long to wait for a statement of which we know nothing, and which may only be reading. */
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    /** Without the PROCESS privilege this shows the user's own statements alone. */
    private static final String INSERTS = "SELECT ID FROM information_schema.PROCESSLIST WHERE ID <> CONNECTION_ID()"
            + " AND TIME >= ? AND LOCATE(?, INFO) > 0"
            + " AND INFO REGEXP '^[[:space:]]*(/[*].*[*]/[[:space:]]*)?(INSERT|REPLACE|LOAD)'";

    private final Table table;
    private final long noted = System.nanoTime();
    private boolean gaveUp;

    RunningStatements(Table table) {
        this.table = table;
    }

    /** Names, for the log, a statement that is still worth waiting for. */
    Optional<String> stillRunning(Connection connection) throws SQLException {
        if (table.view() || !isInUse(connection)) {
            return Optional.empty();
        }
        Duration waited = Duration.ofNanos(System.nanoTime() - noted);
        List<String> inserts = Statements.texts(
                connection,
                INSERTS,
                Long.toString(waited.toSeconds()),
                table.name().name());
        if (!inserts.isEmpty()) {
            return Optional.of("an INSERT of connection " + inserts.get(0));
        }
        if (waited.compareTo(PATIENCE) < 0) {
            return Optional.of("a statement on " + table.name());
        }
        gaveUp = !seesAllStatements(connection);
        return Optional.empty();
    }

    /** Whether the wait ended with the table still in use, by a statement that we could not see. */
    boolean gaveUp() {
        return gaveUp;
    }

    /** This table needs the same privilege as the whole process list. */
    private static boolean seesAllStatements(Connection connection) throws SQLException {
        try {
            Statements.texts(connection, "SELECT COUNT(*) FROM information_schema.INNODB_TRX");
            return true;
        } catch (SQLException e) {
            if (e.getErrorCode() != UnseenWriters.ACCESS_DENIED) {
                throw e;
            }
            return false;
        }
    }

    /** Any user may ask this of a table that it can read. */
    private boolean isInUse(Connection connection) throws SQLException {
        String schema = Objects.toString(table.name().schema(), "").replace("`", "``");
        return Statements.query(
                        connection, "SHOW OPEN TABLES FROM `" + schema + "` WHERE In_use > 0", row -> row.getString(2))
                .contains(table.name().name());
    }
}
