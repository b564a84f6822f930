package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.testing.Engine;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cursors other than a unique id, and queries. */
@Tag("cursors")
abstract class CursorContract extends DatabaseTestSupport {
    private static final String BY_TIME = "incrementalColumn=ts&columns=id&settleDelay=0s";

    CursorContract(Engine engine) {
        super(engine);
    }

    @BeforeEach
    void createTables() {
        source.execute("CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, ts " + engine.dateTime() + ", v VARCHAR(20))");
        target.execute("CREATE TABLE t (id BIGINT, v VARCHAR(20))");
    }

    private void stamp(String time, long... ids) {
        source.execute(Arrays.stream(ids)
                .mapToObj(id -> "INSERT INTO t VALUES (" + id + ", '" + time + "', 'v" + id + "')")
                .toArray(String[]::new));
    }

    @Test
    void aRestartAmongEqualTimestampsLosesNothing() throws Exception {
        stamp("2024-01-01 10:00:00.000001", 10, 9, 8, 7, 6, 5, 4, 3, 2);
        stamp("2024-01-01 10:00:00.000002", 1);
        AtomicInteger batches = new AtomicInteger();
        Routes route = r -> r.from(fromT(BY_TIME + "&batchSize=4"))
                .routeId("copy")
                .to(toT(""))
                .filter(exchange -> batches.incrementAndGet() == 2)
                .throwException(new IllegalStateException("stop"));

        failureOf(() -> runOnce(route));
        assertThat(targetIds()).isEqualTo(range(2, 5));
        runOnce(route);
        stamp("2024-01-01 10:00:00.000003", 0);
        runOnce(route);

        assertThat(targetIds()).isEqualTo(range(0, 10));
    }

    @Test
    void keyColumnsThatRepeatLoseNoRow() throws Exception {
        stamp("2024-01-01 10:00:00", 1, 2, 3, 4, 5, 6);
        source.execute("UPDATE t SET v = 'v2' WHERE id IN (3, 4)");

        copy("incrementalColumn=ts&columns=id,v&keyColumns=v&batchSize=2");

        assertThat(targetIds()).isEqualTo(range(1, 6));
    }

    @Test
    void aRowFromTheFutureWaitsAndDoesNotHideOthers() throws Exception {
        stamp("2024-01-01 10:00:00", 1);
        stamp("2999-01-01 00:00:00", 2);
        source.execute("INSERT INTO t VALUES (3, NULL, 'v3')");
        copy(BY_TIME);
        stamp("2024-01-02 10:00:00", 4);
        copy(BY_TIME);

        assertThat(targetIds()).containsExactly(1L, 4L);
        assertThat(log.text()).contains("in the future", "1 rows of", "have NULL in");
    }

    @Test
    void textCanBeACursor() throws Exception {
        stamp("2024-01-01 10:00:00", 1, 2, 3);
        copy("incrementalColumn=v&columns=id&batchSize=2&settleDelay=0s");
        stamp("2024-01-01 10:00:00", 4);
        copy("incrementalColumn=v&columns=id&settleDelay=0s");

        assertThat(targetIds()).isEqualTo(range(1, 4));
    }

    @Test
    void textThatOnlyTheCollationTakesAsEqualIsNotCutApart() throws Exception {
        source.execute(
                "CREATE TABLE u (id BIGINT, v VARCHAR(9))",
                "INSERT INTO u VALUES (1, '0'), (2, 'a'), (3, 'A'), (4, 'a'), (5, 'b')");

        runOnce(r -> r.from(
                        "pipeline:u?dataSource=#source&checkpointDataSource=#target&incrementalColumn=v&batchSize=3&settleDelay=0s")
                .routeId("copy")
                .to(toT("")));

        assertThat(targetIds()).isEqualTo(range(1, 5));
    }

    @Test
    void aFilterDoesNotCloseAValueThatLaterRowsMayRepeat() throws Exception {
        source.execute("INSERT INTO t (id, v) VALUES (1, 'a'), (2, 'b')");
        String reading = "incrementalColumn=v&columns=id&filter=id<>2&settleDelay=0s";
        copy(reading);
        source.execute("INSERT INTO t (id, v) VALUES (3, 'b')");
        copy(reading);

        assertThat(targetIds()).containsExactly(1L, 3L);
    }

    @Test
    void cursorZoneSaysWhereTheFutureBegins() throws Exception {
        stamp(
                LocalDateTime.now(ZoneOffset.UTC)
                        .plusHours(2)
                        .format(DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss")),
                1);

        assertThat(copy(BY_TIME + "&cursorZone=UTC")).isZero();
        assertThat(copy(BY_TIME + "&cursorZone=Asia/Tokyo")).isEqualTo(1);
    }

    @Test
    void startAtSetsTheFirstPositionOnly() throws Exception {
        stamp("2024-01-01 10:00:00", 1);
        stamp("2024-01-01 11:00:00", 2);

        assertThat(copy(BY_TIME + "&checkpointName=value&startAt=2024-01-01T10:00:00"))
                .isEqualTo(1);
        assertThat(copy("incrementalColumn=id&columns=id&startAt=now")).isZero();
        stamp("2024-01-01 12:00:00", 3);
        assertThat(copy("incrementalColumn=id&columns=id&startAt=now")).isEqualTo(1);

        assertThat(targetIds()).containsExactly(2L, 3L);
        assertThat(failureOf(() -> copy(BY_TIME + "&checkpointName=bad&startAt=soon")))
                .contains("startat does not fit");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "&incrementalColumn=id",
                "&incrementalColumn=ts&keyColumns=id",
                "&fullReload=true&keyColumns=id"
            })
    void aQueryIsReadWithAnyCursor(String mode) throws Exception {
        stamp("2024-01-01 10:00:00.000001", 1, 2, 3, 4, 5);
        target.execute("ALTER TABLE t ADD ts " + engine.dateTime());
        String query = "query=RAW(SELECT a.id, b.v, a.ts FROM t a JOIN t b ON b.id = a.id + 1 -- the next one's)";

        runOnce(r -> r.from("pipeline:pairs?dataSource=#source&checkpointDataSource=#target&batchSize=3&settleDelay=0s&"
                        + query + mode)
                .routeId("copy")
                .to(toT("keyColumns=id")));

        assertThat(target.query("SELECT id, v FROM t WHERE ts = '2024-01-01 10:00:00.000001' ORDER BY id"))
                .containsExactly("1|v2", "2|v3", "3|v4", "4|v5");
    }

    @Test
    void aWrongQueryIsRefused() {
        assertThat(failureOf(() -> copy("query=SELECT nope FROM t"))).contains("cannot read the query");
    }

    @Test
    void aColumnThatIsAddedIsReadFromTheNextRun() throws Exception {
        routes(r -> r.from(fromT("incrementalColumn=id&repeatInterval=20ms&settleDelay=0s"))
                .routeId("copy")
                .to(toT("ignoreExtraColumns=true")));
        target.execute("ALTER TABLE t ADD n INTEGER");
        source.execute("ALTER TABLE t ADD n INTEGER");
        AtomicInteger id = new AtomicInteger();

        await().until(() -> {
            source.execute("INSERT INTO t (id, n) VALUES (" + id.incrementAndGet() + ", 7)");
            return target.count("t WHERE n = 7") > 0;
        });
    }
}
