package io.github.camelpipeline.internal.database.postgresql;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.internal.database.LateCommits;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.sql.Connection;
import java.sql.SQLException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LockWatchTest extends PostgresFixture {
    @BeforeEach
    void createTables() throws SQLException {
        test.execute(
                "CREATE TABLE t (id bigserial) PARTITION BY RANGE (id)",
                "CREATE TABLE p PARTITION OF t DEFAULT",
                "CREATE VIEW v AS SELECT id AS renamed FROM t");
        dropPrivileges();
    }

    private LateCommits.Writers watch(String name) throws SQLException {
        Table table = table(name);
        return dialect.lateCommits().watch(connection, table, table.columns().get(0), null, 9L);
    }

    @ParameterizedTest
    @CsvSource({
        "t, INSERT INTO t VALUES (1)",
        "t, INSERT INTO p VALUES (1)",
        "v, INSERT INTO p VALUES (1)",
        "t, SELECT nextval('t_id_seq')",
        "v, SELECT nextval('t_id_seq')"
    })
    void waitsForThatTransactionAlone(String name, String write) throws SQLException {
        try (Connection writer = test.connect()) {
            String pid = Statements.texts(writer, "SELECT pg_backend_pid()").get(0);
            run(writer, "BEGIN; TABLE t");
            assertThat(watch(name).stillOpen(connection)).isEmpty();
            run(writer, write);
            LateCommits.Writers writers = watch(name);
            assertThat(writers.stillOpen(connection).orElseThrow()).startsWith("pid " + pid + " (open for");
            run(writer, "COMMIT; BEGIN; " + write);
            assertThat(writers.stillOpen(connection)).isEmpty();
        }
    }

    @Test
    void followsATransactionThatIsPrepared() throws SQLException {
        try (Connection writer = test.connect()) {
            run(writer, "BEGIN; INSERT INTO t DEFAULT VALUES");
            LateCommits.Writers before = watch("t");
            run(writer, "PREPARE TRANSACTION 'late'");
            LateCommits.Writers after = watch("t");
            assertThat(before.stillOpen(connection).orElseThrow()).contains("prepared");
            assertThat(after.stillOpen(connection)).isPresent();
            run(writer, "COMMIT PREPARED 'late'");
            assertThat(before.stillOpen(connection)).isEmpty();
        }
    }

    @Test
    void warnsOfACachedSequence() throws SQLException {
        Table table = table("t");
        TableColumn id = table.columns().get(0);
        assertThat(dialect.lateCommits().caveats(connection, table, id)).isEmpty();
        test.execute("ALTER SEQUENCE t_id_seq CACHE 10");
        assertThat(dialect.lateCommits().caveats(connection, table, id))
                .singleElement()
                .asString()
                .contains("CACHE 10");
    }
}
