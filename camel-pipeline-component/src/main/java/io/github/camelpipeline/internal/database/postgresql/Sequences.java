package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.database.Identities;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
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

    private static final String OF_COLUMN =
            OF_COLUMNS + "WHERE attrelid = ?::regclass AND attname = ? AND seqincrement > 0";

    private static final String DESCRIBE =
            """
            SELECT seqrelid::regclass::text,
                   has_sequence_privilege(seqrelid, 'SELECT') AND has_sequence_privilege(seqrelid, 'UPDATE')
                   AND (SELECT has_schema_privilege(relnamespace, 'USAGE') FROM pg_class WHERE oid = seqrelid)
            FROM %s ORDER BY 1"""
                    .formatted(OF_COLUMN);

    /** The rollback frees the lock, and leaves the sequence as it is. */
    private static final String UNLOCK = "ROLLBACK TO pipeline_sequence; RELEASE pipeline_sequence";

    /**
     * Keeps our other writers out, and moves by whole steps, so that a sequence of odd ids stays odd. It leaves a
     * sequence alone that is no longer the column's.
     */
    private static final String MOVE =
            """
            SAVEPOINT pipeline_sequence;
            SELECT pg_advisory_xact_lock('pg_sequence'::regclass::int, ?::regclass::int);
            SELECT CASE WHEN steps > %s OR cached THEN setval(id, (next + (steps - 1) * step)::bigint)
                   ELSE (SELECT max(n) FROM (SELECT nextval(id) FROM generate_series(1, steps)) drawn (n)) END
            FROM (SELECT seqrelid::regclass AS id, seqincrement::numeric AS step, seqcache > 1 AS cached,
                         least(?::numeric, seqmax) AS highest
                  FROM %s AND seqrelid = ?::regclass LIMIT 1) given,
            LATERAL (SELECT last_value + is_called::int * step AS next FROM %s) state,
            LATERAL (SELECT div(highest - next, step) + 1 AS steps) distance
            WHERE next <= highest;
            %s;
            %s""";

    /** The sequence or its schema is gone, its name is now a table's, or a privilege has been revoked. */
    private static final Set<String> OUTDATED = Set.of("42P01", "3F000", "42703", "42501");

    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    /** The one sequence that each column had last time. A move asks again in the same round trip. */
    private final Map<List<String>, Sequence> remembered = new ConcurrentHashMap<>();

    private record Sequence(String name, boolean permitted) {
        static Sequence of(ResultSet row) throws SQLException {
            return new Sequence(row.getString(1), row.getBoolean(2));
        }
    }

    @Override
    public void advance(Connection connection, Table table, TableColumn column, long highest) throws SQLException {
        boolean autoCommit = connection.getAutoCommit();
        connection.setAutoCommit(false);
        try {
            if (!advanceRemembered(connection, table, column, highest)) {
                advanceAll(connection, table, column, highest);
            }
        } finally {
            connection.setAutoCommit(autoCommit);
        }
    }

    private boolean advanceRemembered(Connection connection, Table table, TableColumn column, long highest)
            throws SQLException {
        Sequence known = remembered.get(List.of(table.sql(), column.name()));
        try {
            return known != null
                    && move(connection, table, column, known, highest).equals(List.of(known));
        } catch (SQLException e) {
            if (!OUTDATED.contains(String.valueOf(e.getSQLState()))) {
                throw e;
            }
            Statements.execute(connection, UNLOCK);
            return false;
        }
    }

    private void advanceAll(Connection connection, Table table, TableColumn column, long highest) throws SQLException {
        List<String> key = List.of(table.sql(), column.name());
        remembered.remove(key);
        List<Sequence> sequences = Statements.query(connection, DESCRIBE, Sequence::of, table.sql(), column.name());
        for (Sequence sequence : sequences) {
            if (sequence.permitted()) {
                move(connection, table, column, sequence, highest);
                remembered.put(key, sequence);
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

    /** Moves one sequence in one round trip, and returns those that the column has now. */
    private static List<Sequence> move(
            Connection connection, Table table, TableColumn column, Sequence sequence, long highest)
            throws SQLException {
        return Statements.lastResult(
                connection,
                MOVE.formatted(MOST_DRAWS, OF_COLUMN, sequence.name(), UNLOCK, DESCRIBE),
                0,
                Sequence::of,
                sequence.name(),
                Long.toString(highest),
                table.sql(),
                column.name(),
                sequence.name(),
                table.sql(),
                column.name());
    }
}
