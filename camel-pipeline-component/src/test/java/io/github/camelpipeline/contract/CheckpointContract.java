package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.PipelineReader;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.nio.file.Files;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.apache.camel.CamelContext;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("checkpoints")
abstract class CheckpointContract extends DatabaseTestSupport {
    CheckpointContract(Engine engine) {
        super(engine);
    }

    @BeforeEach
    void createTables() {
        createT();
    }

    private static Processor failAt(long id, AtomicBoolean armed) {
        return exchange -> {
            Rows rows = exchange.getMessage().getBody(Rows.class);
            if (((Number) rows.value(0, 0)).longValue() == id && armed.getAndSet(false)) {
                throw new IllegalStateException("the step failed");
            }
        };
    }

    @Test
    void aFailureAfterTheWriteTakesBackRowsAndCheckpointTogether() throws Exception {
        insertRange(1, 6);
        AtomicBoolean armed = new AtomicBoolean(true);
        Routes route = r -> r.from(fromT("incrementalColumn=id&batchSize=2"))
                .routeId("copy")
                .to(toT(""))
                .process(failAt(3, armed));

        assertThat(failureOf(() -> runOnce(route))).contains("the step failed");
        assertThat(targetIds()).isEqualTo(range(1, 2));

        assertThat(runOnce(route)).isEqualTo(4);
        assertThat(targetIds()).isEqualTo(range(1, 6));
    }

    @Test
    void aBatchMarkedForRollbackDoesNotCommit() {
        insert(1);
        assertThat(failureOf(() -> runOnce(r -> r.from(fromT("incrementalColumn=id"))
                        .routeId("copy")
                        .to(toT(""))
                        .markRollbackOnly())))
                .contains("rollback");
        assertThat(targetIds()).isEmpty();
    }

    @Test
    void aWriterToAnotherDatabaseCommitsByItself() {
        insert(1);
        source.execute("CREATE TABLE other (id BIGINT, v VARCHAR(20))");

        failureOf(() -> runOnce(r -> r.from(fromT("incrementalColumn=id"))
                .routeId("copy")
                .to("pipeline:other?dataSource=#source")
                .to(toT(""))
                .process(failAt(1, new AtomicBoolean(true)))));

        assertThat(source.count("other")).isEqualTo(1);
        assertThat(targetIds()).isEmpty();
    }

    @Test
    void parallelWritersShareTheTransaction() throws Exception {
        insertRange(1, 40);
        runOnce(r -> r.from(fromT("incrementalColumn=id&batchSize=25"))
                .routeId("copy")
                .split(r.body())
                .parallelProcessing()
                .to(toT("")));
        assertThat(targetIds()).isEqualTo(range(1, 40));
    }

    @Test
    void rowsThatLeftTheRouteDoNotTouchTheFinishedTransaction() throws Exception {
        insertRange(1, 3);
        routes(r -> r.from("seda:later").routeId("later").autoStartup(false).to(toT("")));
        runOnce(r -> r.from(fromT("incrementalColumn=id")).routeId("copy").to("seda:later"));

        context.getRouteController().startRoute("later");

        await().untilAsserted(() -> assertThat(targetIds()).isEqualTo(range(1, 3)));
    }

    @Test
    void twoInstancesNeverDoubleARow() throws Exception {
        insertRange(1, 300);
        try (CamelContext other = new org.apache.camel.impl.DefaultCamelContext()) {
            other.getRegistry().bind("source", source.dataSource());
            other.getRegistry().bind("target", target.dataSource());
            Routes route = r -> r.from(fromT("incrementalColumn=id&batchSize=5&repeatInterval=10ms"))
                    .routeId("copy")
                    .delay(5)
                    .syncDelayed()
                    .to(toT(""));
            RouteBuilder.addRoutes(other, route::in);
            other.start();
            routes(route);
            PipelineReader second = (PipelineReader) other.getRoute("copy").getConsumer();

            await().atMost(Duration.ofMinutes(1))
                    .until(() -> reader("copy").rowsCommitted() + second.rowsCommitted() >= 300);
        }
        assertThat(targetIds()).isEqualTo(range(1, 300));
    }

    @Test
    void aCheckpointForAnotherTableOrColumnIsRefused() throws Exception {
        source.execute("CREATE TABLE u (id BIGINT NOT NULL, n BIGINT NOT NULL)");
        Function<String, Routes> reading =
                what -> r -> r.from("pipeline:" + what + "&dataSource=#source&checkpointDataSource=#target")
                        .routeId("copy")
                        .to("mock:x");
        runOnce(reading.apply("u?incrementalColumn=id"));

        assertThat(failureOf(() -> runOnce(reading.apply("u?incrementalColumn=n"))))
                .contains("checkpoint copy was made for", "u by id", "set another checkpointname");
        assertThat(failureOf(() -> runOnce(reading.apply("t?incrementalColumn=id"))))
                .contains("checkpoint copy was made for", "t by id");
    }

    @Test
    void twoReadersWithOneNameAreRefused() throws Exception {
        routes(r -> r.from(fromT("incrementalColumn=id")).to("mock:one"));

        assertThat(failureOf(() -> routes(
                        r -> r.from(fromT("incrementalColumn=id&batchSize=9")).to("mock:two"))))
                .contains("both use checkpoint t:");
    }

    @Test
    void warnsWhenTheHighestIdFallsBelowTheCheckpoint() throws Exception {
        insertRange(1, 5);
        copy("incrementalColumn=id");
        source.execute("DELETE FROM t WHERE id > 2");

        assertThat(copy("incrementalColumn=id")).isZero();
        assertThat(log.text()).contains("is 2, below the checkpoint at 5");
    }

    @Test
    void withoutADatabaseTheCheckpointIsAFileAndNoTableIsMade() throws Exception {
        Routes route =
                r -> r.from("pipeline:t?dataSource=#source&incrementalColumn=id&checkpointName=a/b&checkpointDirectory="
                                + folder)
                        .routeId("copy")
                        .to(toT(""));
        insertRange(1, 2);
        runOnce(route);
        insert(3);

        assertThat(runOnce(route)).isEqualTo(1);
        assertThat(folder.resolve("a%2Fb.json")).content().contains("\"format\" : 1", "\"3\"");
        assertThat(failureOf(() -> target.count("pipeline_checkpoint"))).contains("pipeline_checkpoint");

        Files.writeString(folder.resolve("a%2Fb.json"), "{\"format\": 1, \"posi");
        assertThat(failureOf(() -> runOnce(route))).contains("is damaged");
        Files.writeString(folder.resolve("a%2Fb.json"), "{\"format\": 2}");
        assertThat(failureOf(() -> runOnce(route))).contains("later release");
    }

    @Test
    void endpointsWithOneUrlShareTheTransaction() throws Exception {
        insertRange(1, 4);
        String url = "RAW(" + target.url() + ")";

        failureOf(() -> runOnce(
                r -> r.from("pipeline:t?dataSource=#source&incrementalColumn=id&batchSize=2&checkpointUrl=" + url)
                        .routeId("copy")
                        .to("pipeline:t?url=" + url)
                        .process(failAt(3, new AtomicBoolean(true)))));

        assertThat(targetIds()).isEqualTo(range(1, 2));
    }

    @Test
    void aCheckpointOfFormatOneOpens() throws Exception {
        insertRange(1, 4);
        String table =
                switch (engine) {
                    case POSTGRESQL -> "public.t";
                    case MARIADB -> source.query("SELECT DATABASE()").get(0) + ".t";
                    case SQLITE -> "t";
                    case SQLSERVER -> "dbo.t";
                    default -> "PUBLIC.T";
                };
        target.execute(
                "CREATE TABLE pipeline_checkpoint (name VARCHAR(250) PRIMARY KEY, format_version INTEGER, revision VARCHAR(36), state VARCHAR(999))",
                "INSERT INTO pipeline_checkpoint VALUES ('copy', 1, 'r', '{\"table\":\"" + table + "\",\"cursor\":\""
                        + stored("id") + "\",\"position\":[\"3\"],\"updatedAt\":\"2026-01-01T00:00:00Z\"}')");

        copy("incrementalColumn=id");

        assertThat(targetIds()).containsExactly(4L);
    }
}
