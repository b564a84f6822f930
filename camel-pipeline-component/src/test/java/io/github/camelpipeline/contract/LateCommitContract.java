package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.testing.Engine;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** For the databases that let several transactions write to one table, and show them. */
@Tag("late-commits")
abstract class LateCommitContract extends DatabaseTestSupport {
    LateCommitContract(Engine engine) {
        super(engine);
    }

    @BeforeEach
    void createTables() {
        source.execute(
                "CREATE TABLE t (id " + engine.identityKey() + ", v VARCHAR(20))",
                "CREATE VIEW w AS SELECT id, v FROM t");
        target.execute("CREATE TABLE t (id BIGINT, v VARCHAR(20))");
    }

    /** Leaves id 2 uncommitted between 1 and 3. */
    private Connection openAGap() throws SQLException {
        source.execute("INSERT INTO t (v) VALUES ('first')");
        Connection slow = source.connect();
        slow.setAutoCommit(false);
        slow.createStatement().execute("INSERT INTO t (v) VALUES ('late')");
        source.execute("INSERT INTO t (v) VALUES ('early')");
        return slow;
    }

    private void follow(String table) throws Exception {
        routes(r -> r.from("pipeline:" + table
                        + "?dataSource=#source&checkpointDataSource=#target&incrementalColumn=id&repeatInterval=20ms")
                .routeId("copy")
                .to(toT("")));
    }

    private void awaitTheWait() {
        await().atMost(Duration.ofMinutes(1)).until(() -> log.text().contains("for an open transaction"));
        assertThat(targetIds()).doesNotContain(3L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"t", "w"})
    void aLowerIdThatCommitsLaterArrivesEvenAfterARestart(String table) throws Exception {
        try (Connection slow = openAGap()) {
            follow(table);
            awaitTheWait();
            remove("copy");
            follow(table);
            slow.commit();
        }
        await().untilAsserted(() -> assertThat(targetIds()).isEqualTo(range(1, 3)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"s", "q?query=SELECT id, at FROM s"})
    void anOlderTimestampThatCommitsLaterArrives(String read) throws Exception {
        source.execute(
                "CREATE TABLE s (id BIGINT PRIMARY KEY, at " + engine.dateTime() + " DEFAULT "
                        + (engine == Engine.SQLSERVER ? "SYSDATETIME())" : "CURRENT_TIMESTAMP(6))"),
                "INSERT INTO s (id) VALUES (1)");
        try (Connection slow = source.connect()) {
            slow.setAutoCommit(false);
            // PostgreSQL's clock stands still from here, before the transaction has touched the table.
            slow.createStatement().execute(engine == Engine.POSTGRESQL ? "SELECT 1" : "INSERT INTO s (id) VALUES (2)");
            source.execute("INSERT INTO s (id) VALUES (3)");
            routes(r -> r.from(
                            "pipeline:" + read + (read.contains("?") ? "&" : "?")
                                    + "dataSource=#source&checkpointDataSource=#target&incrementalColumn=at&columns=id&repeatInterval=20ms")
                    .routeId("copy")
                    .to(toT("")));
            awaitTheWait();
            if (engine == Engine.POSTGRESQL) {
                slow.createStatement().execute("INSERT INTO s (id) VALUES (2)");
            }
            slow.commit();
        }
        await().untilAsserted(() -> assertThat(targetIds()).isEqualTo(range(1, 3)));
    }

    @Test
    void aRollbackDoesNotStallTheReader() throws Exception {
        try (Connection slow = openAGap()) {
            follow("t");
            awaitTheWait();
            slow.rollback();
        }
        await().untilAsserted(() -> assertThat(targetIds()).containsExactly(1L, 3L));
    }

    @Test
    void idsWithoutAGapDoNotWaitForAnOpenTransaction() throws Exception {
        source.execute("INSERT INTO t (v) VALUES ('first')");
        copy("incrementalColumn=id");
        source.execute("INSERT INTO t (v) VALUES ('second')", "INSERT INTO t (v) VALUES ('third')");
        try (Connection slow = source.connect()) {
            slow.setAutoCommit(false);
            slow.createStatement().execute("INSERT INTO t (v) VALUES ('open')");

            assertThat(copy("incrementalColumn=id&settleDelay=1h")).isEqualTo(2);
        }
    }
}
