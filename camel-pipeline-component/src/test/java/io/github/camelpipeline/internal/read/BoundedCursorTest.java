package io.github.camelpipeline.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.internal.database.LateCommits;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** A rowversion by SQL Server's documented rules: one counter for all writes, and the lowest value still uncommitted. */
class BoundedCursorTest extends ModelSupport {
    private static final String NEXT = "int8send(nextval('rowversion'))";

    BoundedCursorTest() {
        super("lateCommits", new LateCommits() {
            @Override
            public Duration settleDelay() {
                return Duration.ofDays(1);
            }

            @Override
            public Writers watch(Connection connection, Table table, TableColumn cursor, Object after, Object upTo) {
                throw new AssertionError("A bound needs no watching");
            }

            @Override
            public boolean hasBound(TableColumn cursor) {
                return true;
            }

            @Override
            public Object bound(Connection connection) throws SQLException {
                try (ResultSet lowest = connection
                        .createStatement()
                        .executeQuery(
                                "SELECT int8send(COALESCE(MIN(objid::bigint), (SELECT last_value + 1 FROM rowversion))) FROM pg_locks"
                                        + " WHERE locktype = 'advisory' AND classid = 77")) {
                    lowest.next();
                    return lowest.getBytes(1);
                }
            }
        });
    }

    @Test
    void aRowIsReadOnlyOnceNoLowerVersionCanCommit() throws Exception {
        source.execute(
                "CREATE SEQUENCE rowversion START 254",
                "CREATE TABLE t (id BIGINT PRIMARY KEY, rv BYTEA NOT NULL)",
                "INSERT INTO t VALUES (1, " + NEXT + ")");
        target.execute("CREATE TABLE t (id BIGINT, rv BYTEA)");
        options.setIncrementalColumn("rv");
        tableOptions.setBatchSize(1);
        try (Connection slow = source.connect()) {
            slow.setAutoCommit(false);
            slow.createStatement()
                    .execute("INSERT INTO t VALUES (2, " + NEXT
                            + "); SELECT pg_advisory_xact_lock(77, currval('rowversion')::int)");
            source.execute("INSERT INTO t VALUES (3, " + NEXT + ")");

            assertThat(poll()).containsExactly("I1");
            assertThat(poll()).isEmpty();
            slow.commit();
        }
        source.execute("UPDATE t SET rv = " + NEXT + " WHERE id = 1");

        assertThat(poll(1)).containsExactly("I2");
        assertThat(poll()).containsExactly("I3", "I1");
    }
}
