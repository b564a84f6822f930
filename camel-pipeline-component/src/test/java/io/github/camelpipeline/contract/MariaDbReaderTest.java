package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.github.camelpipeline.internal.database.connection.DatabaseTables;
import io.github.camelpipeline.internal.database.connection.Pools;
import io.github.camelpipeline.testing.Engine;
import java.sql.Connection;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways in which MariaDB alone can keep rows from a reader. */
class MariaDbReaderTest extends DatabaseTestSupport {
    private static final String ROOT = "dataSource=#source";

    MariaDbReaderTest() {
        super(Engine.MARIADB);
    }

    @AfterEach
    void dropGuest() {
        source.execute("DROP USER IF EXISTS reader_guest@localhost");
    }

    private String createGuest(String privilege) {
        assumeFalse(source.isMySql());
        source.execute("CREATE USER reader_guest@localhost", "GRANT " + privilege + " ON t TO reader_guest@localhost");
        return "url=RAW(" + source.url().replace("user=root", "user=reader_guest") + ")";
    }

    private void start(String options) throws Exception {
        routes(r -> r.from("pipeline:t?checkpointDataSource=#target&" + options)
                .routeId("copy")
                .to(toT("operation=upsert")));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void idsThatARunningStatementHasReservedArriveOrAreWarnedOf(boolean seesStatements) throws Exception {
        source.execute(
                "CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, v VARCHAR(9) UNIQUE)",
                "INSERT INTO t (v) VALUES ('old')");
        target.execute("CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(9))");
        CompletableFuture<Void> upsert;
        try (Connection gate = source.connect()) {
            gate.createStatement().execute("DO GET_LOCK(DATABASE(), 0)");
            upsert = CompletableFuture.runAsync(() -> source.execute(
                    "SET TRANSACTION ISOLATION LEVEL READ COMMITTED",
                    "INSERT INTO t (v) VALUES ('old'), (CONCAT('late', GET_LOCK(DATABASE(), 60))), ('later')"
                            + " ON DUPLICATE KEY UPDATE v = 'older'"));
            await().until(() -> source.count("information_schema.PROCESSLIST WHERE STATE = 'User lock'") > 0);
            source.execute("INSERT INTO t (v) VALUES ('prompt')");

            start((seesStatements ? ROOT : createGuest("SELECT")) + "&incrementalColumn=id");
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> log.text().contains("for an open transaction")
                            || reader("copy").completion().toCompletableFuture().isDone());
        }
        upsert.join();
        finish("copy");

        if (seesStatements) {
            assertThat(target.count("t")).isEqualTo(4);
        } else {
            assertThat(log.text()).containsOnlyOnce("set settleDelay above your longest statement");
        }
    }

    @Test
    void columnsThatTheUserMayNotReadAreWarnedOf() throws Exception {
        source.execute("CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(9))");
        target.execute("CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(9))");

        start(createGuest("SELECT (id)"));
        finish("copy");

        assertThat(log.text()).containsOnlyOnce("columns that this user may not read");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "&incrementalColumn=id", "&fullReload=true"})
    void aVersionedTableGivesItsPresentRowsWithTheirInvisibleColumns(String mode) throws Exception {
        assumeFalse(source.isMySql());
        source.execute("CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(9) INVISIBLE) WITH SYSTEM VERSIONING");
        target.execute("CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(9))");
        insertRange(1, 3);
        source.execute("UPDATE t SET v = 'new' WHERE id = 1", "DELETE FROM t WHERE id = 3");

        copy("batchSize=1&settleDelay=0s" + mode);

        assertThat(target.query("SELECT * FROM t")).containsExactly("1|new", "2|v2");
    }

    @Test
    void aMergeTableIsNotAmongAllTablesUnlessAPartIsElsewhere() throws Exception {
        String elsewhere = target.query("SELECT DATABASE()").get(0);
        target.execute("CREATE TABLE far (id INT) ENGINE=MyISAM");
        source.execute(
                "CREATE TABLE a (id INT) ENGINE=MyISAM",
                "CREATE TABLE b (id INT) ENGINE=MyISAM",
                "CREATE TABLE near_parts (id INT) ENGINE=MERGE UNION=(a, b)",
                "CREATE TABLE far_part (id INT) ENGINE=MERGE UNION=(" + elsewhere + ".far)");

        try (Pools pools = new Pools()) {
            assertThat(new DatabaseTables(pools.database(source.url(), null, null)).baseTables())
                    .containsExactly("a", "b", "far_part");
        }
    }

    @Test
    void aReplicaIsWarnedOf() throws Exception {
        assumeFalse(source.isMySql());
        createT();
        target.execute("ALTER TABLE t ADD PRIMARY KEY (id)");
        copy("incrementalColumn=id");
        assertThat(log.text()).doesNotContain("replica");
        // What a replica notes as it applies its primary's changes.
        source.execute("SET GLOBAL gtid_slave_pos = '0-9-1'");
        try {
            start(createGuest("SELECT") + "&incrementalColumn=id");
            finish("copy");
        } finally {
            source.execute("SET GLOBAL gtid_slave_pos = ''");
        }

        assertThat(log.text()).containsOnlyOnce("is a replica");
    }

    @Test
    void textThatDiffersOnlyBeyondTheSortedLengthLosesNoRow() throws Exception {
        source.execute(
                "CREATE TABLE t (id INT, v TEXT CHARACTER SET latin1, PRIMARY KEY (v(3000)))",
                "INSERT INTO t SELECT id, CONCAT(REPEAT('x', 2000), 9 - id)"
                        + " FROM (SELECT 1 id UNION SELECT 2 UNION SELECT 3 UNION SELECT 4) n");
        target.execute("CREATE TABLE t (id INT, v TEXT)");

        copy("batchSize=2");

        assertThat(targetIds()).isEqualTo(range(1, 4));
    }
}
