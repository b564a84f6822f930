package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.database.LateCommits;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds a table's writers in pg_locks, which any user may read. An INSERT locks its table before it draws an id, and
 * nextval locks its sequence; both locks last until the rows are visible, so no delay is needed.
 */
final class LockWatch implements LateCommits {
    /** The table with all that it reads from (below), and the parents through which rows may be routed to those. */
    private static final String RELATIONS =
            """
            WITH RECURSIVE below (id) AS (
                SELECT ?::regclass::oid
              UNION
                SELECT part FROM below, LATERAL (
                    SELECT inhrelid FROM pg_inherits WHERE inhparent = id
                  UNION ALL
                    SELECT refobjid FROM pg_rewrite r
                    JOIN pg_class v ON v.oid = ev_class AND relkind = 'v'
                    JOIN pg_depend ON classid = 'pg_rewrite'::regclass AND objid = r.oid
                    WHERE ev_class = id AND ev_type = '1' AND refclassid = 'pg_class'::regclass) parts (part)),
            tables (id) AS (SELECT id FROM below UNION SELECT inhparent FROM pg_inherits JOIN tables ON inhrelid = id),
            counters AS (SELECT seqrelid, seqcache, seqincrement, seqcycle FROM
            """
                    + Sequences.OF_COLUMNS
                    + """
                WHERE attrelid = ANY (ARRAY(SELECT id FROM tables)) AND (attname = ? OR ?::boolean))
            """;

    private static final String WRITE_LOCK =
            """
            locktype = 'relation' AND mode = 'RowExclusiveLock' AND relation = ANY (?::oid[])
            AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
            """;

    /** A prepared transaction keeps its virtual id, except over a restart: then it has one that starts with -1. */
    private static final String STILL_OPEN =
            """
            SELECT DISTINCT l.pid, extract(epoch FROM clock_timestamp() - xact_start)::bigint
            FROM pg_locks l LEFT JOIN pg_stat_activity a ON a.pid = l.pid
            WHERE l.pid IS DISTINCT FROM pg_backend_pid() AND mode <> 'SIReadLock'
            AND (virtualtransaction = ANY (?::text[]) OR l.pid IS NULL AND virtualtransaction LIKE '-1/%' AND
            """
                    + WRITE_LOCK + ") ORDER BY 1";

    private static final String REPLICA =
            """
            SELECT 'this server is a standby, which does not show the writers on its primary, so a row that commits'
                || ' late can be missed: read from the primary, or set settleDelay above your longest transaction'
            WHERE pg_is_in_recovery()
            UNION
            SELECT 'rows may come by logical replication, which does not show the writers on the publisher, so a row'
                || ' that commits late can be missed: read from the publisher, or set settleDelay above your longest'
                || ' transaction'
            WHERE EXISTS (SELECT 1 FROM pg_extension WHERE extname IN ('pglogical', 'bdr', 'spock', 'pgactive'))
            OR EXISTS (SELECT 1 FROM pg_subscription_rel WHERE %s)""";

    private static final String CAVEATS = RELATIONS
            + """
            SELECT 'sequence ' || seqrelid::regclass || ' has CACHE ' || seqcache || ', so a session can insert a low id'
                || ' long after higher ones were read, and that row is missed: alter the sequence to CACHE 1'
            FROM counters WHERE seqcache > 1
            UNION
            SELECT 'sequence ' || seqrelid::regclass
                || CASE WHEN seqincrement < 0 THEN ' counts downwards' ELSE ' starts again at its end' END
                || ', and a row with a lower id than one that was read is missed: set another incrementalColumn'
            FROM counters WHERE seqincrement < 0 OR seqcycle
            UNION
            SELECT 'the writers of ' || oid::regclass || ', a '
                || CASE relkind WHEN 'f' THEN 'foreign table' ELSE 'materialized view' END
                || ', cannot be seen, so a row that commits late can be missed: read the table behind it'
            FROM below JOIN pg_class ON oid = id WHERE relkind IN ('f', 'm')
            UNION
            """
            + REPLICA.formatted("srrelid IN (SELECT id FROM tables)");

    @Override
    public Duration settleDelay() {
        return Duration.ZERO;
    }

    @Override
    public Writers watch(Connection connection, Table table, TableColumn cursor, @Nullable Object after, Object upTo)
            throws SQLException {
        if (table.isQuery() || !cursor.type().isWholeNumber()) {
            return allOpenTransactions(connection);
        }
        String relations = array(about(
                connection, RELATIONS + "SELECT id FROM tables UNION SELECT seqrelid FROM counters", table, cursor));
        List<String> writers = Statements.texts(
                connection, "SELECT DISTINCT virtualtransaction FROM pg_locks WHERE " + WRITE_LOCK, relations);
        return until(writers, relations);
    }

    private static Writers until(List<String> writers, String relations) {
        if (writers.isEmpty()) {
            return Writers.NONE;
        }
        long noted = System.nanoTime();
        return later -> {
            List<String> open =
                    Statements.query(later, STILL_OPEN, row -> describe(row, noted), array(writers), relations);
            return open.isEmpty() ? Optional.empty() : Optional.of(String.join(", ", open));
        };
    }

    /** now() is the time at which a transaction began, perhaps long before it locks the table; a query hides its tables. */
    private static Writers allOpenTransactions(Connection connection) throws SQLException {
        String open =
                """
        SELECT virtualxid FROM pg_locks JOIN pg_stat_activity USING (pid) WHERE locktype = 'virtualxid' AND granted
        AND mode = 'ExclusiveLock' AND pid <> pg_backend_pid() AND datname = current_database() AND usesysid IS NOT NULL
        UNION SELECT virtualtransaction FROM pg_locks WHERE pid IS NULL
        AND database = (SELECT oid FROM pg_database WHERE datname = current_database())""";
        return until(Statements.texts(connection, open), "{}");
    }

    @Override
    public List<String> caveats(Connection connection, Table table, TableColumn cursor) throws SQLException {
        return table.isQuery()
                ? Statements.texts(connection, REPLICA.formatted("true"))
                : about(connection, CAVEATS, table, cursor);
    }

    /** A view may rename the cursor, so there every sequence of its tables counts. */
    private static List<String> about(Connection connection, String sql, Table table, TableColumn cursor)
            throws SQLException {
        return Statements.texts(connection, sql, table.sql(), cursor.name(), Boolean.toString(table.view()));
    }

    /** The server hides when another user's transaction began. */
    private static String describe(ResultSet row, long noted) throws SQLException {
        String pid = row.getString(1);
        String age = row.getString(2);
        return (pid == null ? "a prepared transaction in pg_prepared_xacts" : "pid " + pid) + " (open for "
                + (age != null
                        ? age
                        : "at least "
                                + Duration.ofNanos(System.nanoTime() - noted).toSeconds()) + " s)";
    }

    private static String array(List<String> elements) {
        return "{" + String.join(",", elements) + "}";
    }
}
