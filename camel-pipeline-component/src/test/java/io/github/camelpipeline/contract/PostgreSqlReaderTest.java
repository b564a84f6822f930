package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.testing.Engine;
import java.sql.Connection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways in which PostgreSQL alone can keep rows from a reader. */
class PostgreSqlReaderTest extends DatabaseTestSupport {
    PostgreSqlReaderTest() {
        super(Engine.POSTGRESQL);
    }

    private String createGuest() {
        String role = source.query("SELECT current_database()").get(0) + "_guest";
        source.execute("CREATE ROLE " + role + " LOGIN", "GRANT ALL ON ALL TABLES IN SCHEMA public TO " + role);
        return "url=RAW(" + source.url().replace("user=postgres", "user=" + role) + ")";
    }

    private long read(String from) throws Exception {
        return runOnce(r -> r.from("pipeline:" + from + "&checkpointDataSource=#target")
                .routeId("copy")
                .to(toT("")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"t?", "q?query=SELECT * FROM t&keyColumns=id&"})
    void aMirrorDoesNotTakeHiddenRowsForDeleted(String what) throws Exception {
        createT();
        target.execute("ALTER TABLE t ADD PRIMARY KEY (id)");
        insertRange(1, 3);
        String mirror = what + createGuest() + "&fullReload=true";
        read(mirror);
        assertThat(log.text()).doesNotContain("row-level security");
        source.execute("ALTER TABLE t ENABLE ROW LEVEL SECURITY", "CREATE POLICY p ON t USING (id = 1)");

        assertThat(failureOf(() -> read(mirror))).contains("row-level security", "deletehiddenrows=true");
        assertThat(targetIds()).isEqualTo(range(1, 3));

        read(mirror + "&deleteHiddenRows=true");
        assertThat(targetIds()).containsExactly(1L);
    }

    @Test
    void hiddenRowsAreWarnedOf() throws Exception {
        createT();
        insert(1);
        source.execute("ALTER TABLE t ENABLE ROW LEVEL SECURITY");

        assertThat(read("t?" + createGuest())).isZero();

        assertThat(log.text()).containsOnlyOnce("row-level security");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ALTER TABLE t ENABLE ROW LEVEL SECURITY; CREATE POLICY p ON t FOR SELECT USING (true)",
                "CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN OLD; END';"
                        + " CREATE TRIGGER p BEFORE UPDATE ON t FOR EACH ROW EXECUTE FUNCTION f()"
            })
    void aStampThatChangesNothingStopsTheReader(String obstacle) throws Exception {
        createT();
        insertRange(1, 2);
        source.execute("ALTER TABLE t ADD done timestamp", obstacle);
        String flagged = "t?flagColumn=done&columns=id,v&" + createGuest();

        assertThat(failureOf(() -> read(flagged))).contains("left done null", "policy");
        failureOf(() -> read(flagged));
        source.execute("ALTER TABLE t DISABLE ROW LEVEL SECURITY", "DROP TRIGGER IF EXISTS p ON t");
        read(flagged);

        assertThat(targetIds()).isEqualTo(range(1, 2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"t?", "q?query=SELECT * FROM t&"})
    void aColumnThatIsAddedWhileTheReaderWaitsArrives(String what) throws Exception {
        createT();
        insert(1);
        routes(r -> r.from("pipeline:" + what
                        + "dataSource=#source&checkpointDataSource=#target&incrementalColumn=id&repeatInterval=10ms")
                .routeId("copy")
                .to(toT("")));
        await().until(() -> target.count("t") == 1);
        target.execute("ALTER TABLE t ADD c int");

        try (Connection migration = source.connect()) {
            migration.setAutoCommit(false);
            migration.createStatement().execute("ALTER TABLE t ADD c int; INSERT INTO t VALUES (2, 'v2', 9)");
            await().until(() -> source.count("pg_locks WHERE relation = 't'::regclass AND NOT granted") > 0);
            migration.commit();
        }

        await().until(() -> target.count("t") == 2);
        assertThat(target.query("SELECT c FROM t WHERE id = 2")).containsExactly("9");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "&incrementalColumn=id", "&incrementalColumn=v"})
    void aKeyThatAnInheritingTableRepeatsLosesNoRow(String mode) throws Exception {
        createT();
        insertRange(1, 3);
        source.execute("CREATE TABLE child () INHERITS (t)", "INSERT INTO child SELECT * FROM t");

        copy("batchSize=3" + mode);

        assertThat(targetIds()).containsExactly(1L, 1L, 2L, 2L, 3L, 3L);
    }

    @Test
    void aSubscriberIsWarnedOf() throws Exception {
        createT();
        source.execute("CREATE SUBSCRIPTION s CONNECTION 'dbname=none' PUBLICATION p"
                + " WITH (connect = false, slot_name = NONE)");
        try {
            // The row that a refresh from a publisher would add.
            source.execute("INSERT INTO pg_subscription_rel SELECT oid, 't'::regclass, 'r' FROM pg_subscription"
                    + " WHERE subdbid = (SELECT oid FROM pg_database WHERE datname = current_database())");
            String guest = createGuest();

            read("t?incrementalColumn=id&" + guest);
            assertThat(log.text()).containsOnlyOnce("logical replication");

            read("q?query=SELECT * FROM t&checkpointName=q&incrementalColumn=id&" + guest);
            assertThat(log.text().lines())
                    .filteredOn(line -> line.contains("logical replication"))
                    .hasSize(2);
        } finally {
            source.execute("DROP SUBSCRIPTION s");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "c bigint GENERATED BY DEFAULT AS IDENTITY (INCREMENT -1) PRIMARY KEY, counts downwards",
        "c bigint GENERATED BY DEFAULT AS IDENTITY (CYCLE) PRIMARY KEY, starts again",
        "c uuid PRIMARY KEY, need not sort",
        "c text PRIMARY KEY, need not sort",
        "'c date, k uuid PRIMARY KEY', repeats the highest value"
    })
    void aCursorThatNeedNotGrowIsWarnedOf(String columns, String warning) throws Exception {
        createT();
        source.execute("CREATE TABLE u (" + columns + ")");

        read("u?dataSource=#source&incrementalColumn=c");

        assertThat(log.text()).containsOnlyOnce(warning);
    }
}
