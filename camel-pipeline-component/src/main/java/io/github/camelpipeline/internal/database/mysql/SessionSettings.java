package io.github.camelpipeline.internal.database.mysql;

import io.github.camelpipeline.internal.database.Staging;
import io.github.camelpipeline.internal.database.Statements;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sets aside, while we hold a connection, the session's settings that would change a value, an order or a count. */
final class SessionSettings {
    private static final Logger LOG = LoggerFactory.getLogger(SessionSettings.class);

    /** The server sorts by so many of a value's first bytes, but compares all. Paging needs the two to agree. */
    private static final int SORTED_BYTES = 16_384;

    /** A sort fails unless fifteen keys fit its buffer. */
    private static final int SORT_BUFFER_BYTES = 2 * 1024 * 1024;

    /** For a pool of our own, so that its connections need no change each time they are borrowed. */
    static final String AT_LOGIN = "max_sort_length=GREATEST(@@max_sort_length," + SORTED_BYTES
            + "),sort_buffer_size=GREATEST(@@sort_buffer_size," + SORT_BUFFER_BYTES + "),net_write_timeout="
            + MySqlScans.PATIENCE_SECONDS;

    private static final Set<String> HARMFUL_MODES = Set.of("EMPTY_STRING_IS_NULL", "PAD_CHAR_TO_FULL_LENGTH");
    private static final String UNICODE = "utf8mb4";

    /** The LIMIT overrides sql_select_limit, which may be 0. */
    private static final String CURRENT =
            "SELECT @@sql_mode, @@sql_select_limit, @@max_sort_length, @@sort_buffer_size,"
                    + " @@net_write_timeout, @@sql_auto_is_null, @@collation_connection, @@character_set_client,"
                    + " @@character_set_results, @@sql_safe_updates LIMIT 1";

    /** A setting with its present value and the one that we need, both in SQL. */
    private record Change(String name, String found, String wanted) {}

    private final AtomicBoolean warned = new AtomicBoolean();

    /** Makes the changes that this session needs. Closing the result undoes them. */
    Staging.Session settle(Connection connection) throws SQLException {
        boolean connectorJ = Driver.of(connection) == Driver.CONNECTOR_J;
        List<Change> changes;
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(CURRENT)) {
            row.next();
            changes = changes(row, connectorJ);
        }
        changes.removeIf(change -> change.found().equals(change.wanted()));
        set(connection, changes, Change::wanted);
        return () -> set(connection, changes, Change::found);
    }

    private List<Change> changes(ResultSet row, boolean connectorJ) throws SQLException {
        String mode = Objects.toString(row.getString(1), "");
        String harmless = Arrays.stream(mode.split(","))
                .filter(part -> !HARMFUL_MODES.contains(part))
                .collect(Collectors.joining(","));
        List<Change> changes = new ArrayList<>(List.of(
                // With the comma it is never the empty string, which EMPTY_STRING_IS_NULL would make NULL.
                new Change("sql_mode", quoted(mode + ","), quoted(harmless + ",")),
                new Change("sql_select_limit", row.getString(2), "18446744073709551615"),
                atLeast("max_sort_length", row.getLong(3), SORTED_BYTES),
                atLeast("sort_buffer_size", row.getLong(4), SORT_BUFFER_BYTES),
                atLeast("net_write_timeout", row.getLong(5), MySqlScans.PATIENCE_SECONDS),
                new Change("sql_auto_is_null", row.getString(6), "0"),
                new Change("sql_safe_updates", row.getString(10), "0")));
        if (!row.getString(7).startsWith(UNICODE)) {
            changes.add(new Change("collation_connection", quoted(row.getString(7)), quoted(UNICODE + "_general_ci")));
        }
        String client = row.getString(8);
        String results = row.getString(9);
        if (!connectorJ) {
            // This driver speaks UTF-8 whatever the server believes.
            changes.add(new Change("character_set_client", quoted(client), quoted(UNICODE)));
            changes.add(new Change("character_set_results", quoted(results), quoted(UNICODE)));
        } else if (!(client.equals(UNICODE) && (results == null || results.equals(UNICODE)))
                && !warned.getAndSet(true)) {
            LOG.warn("The connection's character set is not utf8mb4, so a character that it lacks becomes a question"
                    + " mark: remove characterEncoding and characterSetResults from the URL");
        }
        return changes;
    }

    private static Change atLeast(String name, long found, long least) {
        return new Change(name, Long.toString(found), Long.toString(Math.max(found, least)));
    }

    private static String quoted(@Nullable String word) {
        return word == null ? "NULL" : "'" + word + "'";
    }

    private static void set(Connection connection, List<Change> changes, Function<Change, String> value)
            throws SQLException {
        if (!changes.isEmpty()) {
            Statements.execute(
                    connection,
                    changes.stream()
                            .map(change -> change.name() + " = " + value.apply(change))
                            .collect(Collectors.joining(", ", "SET SESSION ", "")));
        }
    }
}
