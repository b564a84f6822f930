package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.PipelineConstants;
import io.github.camelpipeline.testing.Engine;
import java.sql.Connection;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.component.mock.MockEndpoint;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("reading")
abstract class ReaderContract extends DatabaseTestSupport {
    ReaderContract(Engine engine) {
        super(engine);
    }

    @Test
    void readsOnceInBatchesAndEverythingAgainInTheNextRun() throws Exception {
        createT();
        insertRange(1, 10);
        List<Object> sizes = new CopyOnWriteArrayList<>();

        runOnce(r -> r.from(fromT("batchSize=4"))
                .routeId("copy")
                .process(exchange -> sizes.add(exchange.getMessage().getHeader(PipelineConstants.ROW_COUNT)))
                .to(toT("")));

        assertThat(sizes).containsExactly(4, 4, 2);
        assertThat(targetIds()).isEqualTo(range(1, 10));
        assertThat(copy("")).isEqualTo(10);
        assertThat(target.count("t")).isEqualTo(20);
        assertThat(target.count("pipeline_checkpoint")).isZero();
    }

    @Test
    void readsTheChosenColumnsAndRowsOfAQualifiedView() throws Exception {
        createT();
        insertRange(1, 9);
        source.execute("CREATE VIEW w AS SELECT id, v FROM t");
        String schema;
        try (Connection connection = source.connect()) {
            schema = engine == Engine.SQLITE
                    ? ""
                    : (engine == Engine.MARIADB ? connection.getCatalog() : connection.getSchema()) + ".";
        }

        runOnce(r -> r.from("pipeline:" + schema
                        + "w?dataSource=#source&batchSize=2&columns=V&filter=RAW(id < 3 OR id = 9 -- why)")
                .routeId("copy")
                .to(toT("")));

        assertThat(target.query("SELECT id, v FROM t ORDER BY v"))
                .containsExactly("<null>|v1", "<null>|v2", "<null>|v9");
    }

    @Test
    void pagesByACompositeKeyWithAwkwardNames() throws Exception {
        String ddl = "CREATE TABLE t (" + quoted("Order") + " INTEGER NOT NULL, " + quoted("line no")
                + " VARCHAR(9) NOT NULL";
        source.execute(
                ddl + ", PRIMARY KEY (" + quoted("Order") + ", " + quoted("line no") + "))",
                "INSERT INTO t VALUES (1, 'b'), (1, 'a'), (1, 'c'), (2, 'a'), (2, ''), (3, 'a'), (0, 'z')");
        target.execute(ddl + ")");

        copy("batchSize=2");

        assertThat(target.query("SELECT * FROM t"))
                .hasSize(7)
                .containsExactlyInAnyOrderElementsOf(source.query("SELECT * FROM t"));
    }

    @Test
    void readsOnlyNewRows() throws Exception {
        createT();
        insert(-5, 1, 2, 70, 9_000_000_000L);
        assertThat(copy("incrementalColumn=id&batchSize=2")).isEqualTo(5);
        assertThat(copy("incrementalColumn=id")).isZero();

        insert(9_000_000_001L, 9_000_000_002L, 9_000_000_009L);

        assertThat(copy("incrementalColumn=id&batchSize=2")).isEqualTo(3);
        assertThat(target.query("SELECT * FROM t ORDER BY id")).isEqualTo(source.query("SELECT * FROM t ORDER BY id"));
    }

    @Test
    void theCursorNeedNotBeAmongTheColumns() throws Exception {
        createT();
        insertRange(1, 5);

        copy("incrementalColumn=id&columns=v&batchSize=2&filter=RAW(id <> 5)");

        assertThat(target.query("SELECT id, v FROM t ORDER BY v"))
                .containsExactly("<null>|v1", "<null>|v2", "<null>|v3", "<null>|v4");
        assertThat(target.query("SELECT * FROM pipeline_checkpoint").get(0)).contains("\"position\":[\"5\"]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"PRIMARY KEY", ""})
    void aCursorThatIsNotUniqueLosesNoRowBetweenPages(String key) throws Exception {
        source.execute(
                "CREATE TABLE t (id BIGINT NOT NULL " + key + ", seq INTEGER NOT NULL)",
                "INSERT INTO t VALUES (1, 10), (2, 20), (3, 20), (4, 30), (5, 30), (6, 30), (7, 31)");
        target.execute("CREATE TABLE t (id BIGINT, seq INTEGER)");

        copy("incrementalColumn=seq&batchSize=2");

        assertThat(targetIds()).isEqualTo(range(1, 7));
    }

    @Test
    void reportsRowsWhoseCursorIsNull() throws Exception {
        source.execute(
                "CREATE TABLE t (id BIGINT, v VARCHAR(9))", "INSERT INTO t VALUES (1, 'a'), (NULL, 'b'), (NULL, 'c')");
        target.execute("CREATE TABLE t (id BIGINT, v VARCHAR(9))");

        assertThat(copy("incrementalColumn=id")).isEqualTo(1);
        assertThat(log.text()).containsPattern("(?i)2 rows of \\S*t have NULL in id");
    }

    @Test
    void followsATableThroughAPoolWithoutAutoCommit() throws Exception {
        createT();
        try (com.zaxxer.hikari.HikariDataSource manual = new com.zaxxer.hikari.HikariDataSource()) {
            manual.setJdbcUrl(source.url());
            manual.setAutoCommit(false);
            manual.setMaximumPoolSize(1);
            context.getRegistry().bind("manual", manual);
            routes(r -> r.from(
                            "pipeline:t?dataSource=#manual&incrementalColumn=id&repeatInterval=20ms&checkpointDataSource=#target")
                    .routeId("copy")
                    .to(toT("")));

            for (long id = 1; id <= 3; id++) {
                insert(id);
                List<Long> expected = range(1, id);
                await().until(() -> targetIds().equals(expected));
            }

            assertThat(reader("copy").readsOnce()).isFalse();
            if (engine == Engine.POSTGRESQL) {
                assertThat(
                                source.query(
                                        "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND state LIKE 'idle in%'"))
                        .isEmpty();
            }
            remove("copy");
        }
    }

    @Test
    void readsTheNextBatchWhileThisOneIsWritten() throws Exception {
        createT();
        insertRange(1, 6);
        try (com.zaxxer.hikari.HikariDataSource watched = new com.zaxxer.hikari.HikariDataSource()) {
            AtomicInteger returned = new AtomicInteger();
            watched.setJdbcUrl(source.url());
            watched.setMetricsTrackerFactory((pool, stats) -> new com.zaxxer.hikari.metrics.IMetricsTracker() {
                @Override
                public void recordConnectionUsageMillis(long millis) {
                    if (Thread.currentThread().getName().contains("PipelineRead")) {
                        returned.incrementAndGet();
                    }
                }
            });
            context.getRegistry().bind("watched", watched);

            // The first batch does not leave the route until a second page has been fetched.
            long rows = runOnce(r -> r.from("pipeline:t?dataSource=#watched&batchSize=4")
                    .routeId("copy")
                    .process(exchange -> await().until(() -> returned.get() == 2)));

            assertThat(rows).isEqualTo(6);
        }
    }

    @Test
    void goesOnAfterASuspension() throws Exception {
        createT();
        insertRange(1, 9);
        org.apache.camel.SuspendableService[] consumer = new org.apache.camel.SuspendableService[1];
        routes(r -> r.from(fromT("batchSize=3")).routeId("copy").to(toT("")).process(exchange -> {
            if (consumer[0] == null) {
                consumer[0] = (org.apache.camel.SuspendableService) reader("copy");
                consumer[0].suspend();
            }
        }));
        await().until(() -> reader("copy").rowsCommitted() == 3);

        consumer[0].resume();

        assertThat(finish("copy")).isEqualTo(9);
        assertThat(targetIds()).isEqualTo(range(1, 9));
    }

    @Test
    void rowsSplitIntoMapsThatSimpleCanRead() throws Exception {
        createT();
        insertRange(1, 2);
        getMockEndpoint("mock:v").expectedBodiesReceived("v1", "v2");

        runOnce(r -> r.from(fromT(""))
                .routeId("copy")
                .split(r.body())
                .setBody(r.simple("${body[" + stored("v") + "]}"))
                .to("mock:v"));

        MockEndpoint.assertIsSatisfied(context);
    }

    @Test
    void aWrongSetupIsRefusedAtStartWithTheOptionThatMendsIt() {
        createT();
        assertThat(failureOf(() -> copy("incrementalColumn=nope")))
                .contains("no column nope", "correct incrementalcolumn");
        assertThat(failureOf(() -> copy("columns=id,nope"))).contains("no column nope", "correct columns");
        assertThat(failureOf(() -> copy("filter=nope>1"))).contains("with this filter");
        assertThat(failureOf(() -> copy("batchSize=0"))).contains("batchsize must be");
        assertThat(failureOf(() -> runOnce(r -> r.from("pipeline:nope?dataSource=#source")
                        .routeId("copy")
                        .to("mock:x"))))
                .contains("no table or view nope");
        assertThat(failureOf(
                        () -> runOnce(r -> r.from("pipeline:t").routeId("copy").to("mock:x"))))
                .contains("set datasource or url");
    }
}
