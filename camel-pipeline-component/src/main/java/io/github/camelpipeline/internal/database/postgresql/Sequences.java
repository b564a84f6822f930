package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.database.Identities;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Moves the sequence of an identity or serial column past the ids that a writer supplied. */
final class Sequences implements Identities {
    /** Each column (attrelid, attname) with the sequence (seqrelid) behind its identity or its default. */
    static final String OF_COLUMNS =
            """
            (SELECT attrelid, attname, s.* FROM pg_attribute
             JOIN pg_depend ON refclassid = 'pg_class'::regclass AND refobjid = attrelid AND refobjsubid = attnum
             JOIN pg_sequence s ON classid = 'pg_class'::regclass AND objid = seqrelid AND deptype = 'i'
             UNION ALL
             SELECT attrelid, attname, s.* FROM pg_attribute
             JOIN pg_attrdef d ON adrelid = attrelid AND adnum = attnum
             JOIN pg_depend ON classid = 'pg_attrdef'::regclass AND objid = d.oid
             JOIN pg_sequence s ON refclassid = 'pg_class'::regclass AND refobjid = seqrelid) sequences
            """;

    private static final Logger LOG = LoggerFactory.getLogger(Sequences.class);
    /** Up to this distance we draw values, since setval could undo what another session draws at that moment. */
    private static final int MOST_DRAWS = 1000;

    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    private record Sequence(String name, long step, long last, boolean cached, boolean permitted) {}

    @Override
    public void advance(Connection connection, Table table, TableColumn column, long highest) throws SQLException {
        List<Sequence> sequences = Statements.query(
                connection,
                """
                SELECT seqrelid::regclass::text, seqincrement, seqmax, seqcache > 1,
                       has_sequence_privilege(seqrelid, 'SELECT') AND has_sequence_privilege(seqrelid, 'UPDATE')
                       AND (SELECT has_schema_privilege(relnamespace, 'USAGE') FROM pg_class WHERE oid = seqrelid)
                FROM\s"""
                        + OF_COLUMNS + "WHERE attrelid = ?::regclass AND attname = ? AND seqincrement > 0",
                row -> new Sequence(
                        row.getString(1), row.getLong(2), row.getLong(3), row.getBoolean(4), row.getBoolean(5)),
                table.sql(),
                column.name());
        for (Sequence sequence : sequences) {
            if (sequence.permitted()) {
                advanceAlone(connection, sequence, Math.min(highest, sequence.last()));
            } else if (warned.add(sequence.name())) {
                LOG.warn(
                        "This user may not advance sequence {}, so column {} of {} may later generate ids that are"
                                + " taken: grant SELECT and UPDATE on the sequence",
                        sequence.name(),
                        column.name(),
                        table.name());
            }
        }
    }

    /** Keeps our other writers out meanwhile. The rollback frees the lock, and leaves the sequence as it is. */
    private static void advanceAlone(Connection connection, Sequence sequence, long highest) throws SQLException {
        boolean autoCommit = connection.getAutoCommit();
        connection.setAutoCommit(false);
        try {
            Savepoint before = connection.setSavepoint();
            Statements.texts(
                    connection,
                    "SELECT pg_advisory_xact_lock('pg_sequence'::regclass::int, ?::regclass::int)",
                    sequence.name());
            move(connection, sequence, highest);
            connection.rollback(before);
            connection.releaseSavepoint(before);
        } finally {
            connection.setAutoCommit(autoCommit);
        }
    }

    private static void move(Connection connection, Sequence sequence, long highest) throws SQLException {
        // Whole steps only, so that a sequence of odd ids stays odd.
        String sql =
                """
                SELECT CASE WHEN steps > %s THEN setval(id, (next + (steps - 1) * step)::bigint)
                       ELSE (SELECT max(n) FROM (SELECT nextval(id) FROM generate_series(1, steps)) drawn (n)) END
                FROM (SELECT ?::regclass AS id, ?::numeric AS step, ?::numeric AS highest) given,
                LATERAL (SELECT last_value + is_called::int * step AS next FROM %s) state,
                LATERAL (SELECT div(highest - next, step) + 1 AS steps) distance
                WHERE next <= highest"""
                        .formatted(sequence.cached() ? 0 : MOST_DRAWS, sequence.name());
        Statements.texts(connection, sql, sequence.name(), Long.toString(sequence.step()), Long.toString(highest));
    }
}
