package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.PipelineConstants;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Large values, partitions and schedules. */
@Tag("scale")
abstract class ScaleContract extends DatabaseTestSupport {
    ScaleContract(Engine engine) {
        super(engine);
    }

    @ParameterizedTest
    @ValueSource(strings = {"PRIMARY KEY", ""})
    void batchesAreBoundedInBytes(String key) throws Exception {
        String text = engine == Engine.H2 || engine == Engine.HSQLDB ? "CLOB" : "TEXT";
        source.execute("CREATE TABLE t (id BIGINT NOT NULL " + key + ", v " + text + ")");
        target.execute("CREATE TABLE t (id BIGINT, v " + text + ")");
        send(
                "pipeline:t?dataSource=#source",
                range(1, 60).stream()
                        .map(id -> row(
                                "id",
                                id,
                                "v",
                                id == 7 ? null : "x".repeat(id == 45 ? 30_000 : id > 20 && id <= 40 ? 4_000 : 10)))
                        .toList());
        List<Integer> bytes = new ArrayList<>();

        runOnce(r -> r.from(fromT("batchBytes=10000"))
                .routeId("copy")
                .process(exchange -> {
                    Rows rows = exchange.getMessage().getBody(Rows.class);
                    bytes.add(IntStream.range(0, rows.size() - 1)
                            .map(row -> Objects.toString(rows.value(row, 1), "").length())
                            .sum());
                })
                .to(toT("")));

        assertThat(bytes)
                .as("the bytes before each batch's last row")
                .hasSizeGreaterThan(6)
                .allMatch(size -> size < 10_000);
        assertThat(target.query("SELECT id, v FROM t ORDER BY id"))
                .isEqualTo(source.query("SELECT id, v FROM t ORDER BY id"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"id", "v"})
    void eachKeyGoesToOnePartitionWithACheckpointOfItsOwn(String key) throws Exception {
        createT();
        insertRange(-10, 40);
        Map<Object, Set<Object>> partitionsOfKey = new ConcurrentHashMap<>();
        Routes route = r -> r.from(
                        fromT("incrementalColumn=id&settleDelay=0s&batchSize=7&partitions=3&keyColumns=" + key))
                .routeId("copy")
                .process(exchange -> exchange.getMessage().getBody(Rows.class).forEach(row -> partitionsOfKey
                        .computeIfAbsent(row.get(stored("id")), unused -> ConcurrentHashMap.newKeySet())
                        .add(exchange.getMessage().getHeader(PipelineConstants.PARTITION))))
                .to(toT(""));

        runOnce(route);
        insertRange(41, 50);
        runOnce(route);

        assertThat(targetIds()).isEqualTo(range(-10, 50));
        assertThat(partitionsOfKey.values()).containsOnly(Set.of(0), Set.of(1), Set.of(2));
        assertThat(target.count("pipeline_checkpoint")).isEqualTo(4);
    }

    @Test
    void routesCanShareThePartitionsButNotChangeTheirNumber() throws Exception {
        createT();
        insertRange(1, 6);
        String reading = "incrementalColumn=id&settleDelay=0s";

        copy(reading + "&partitions=2&partition=1");
        assertThat(targetIds()).containsExactly(1L, 3L, 5L);
        copy(reading + "&partitions=2");

        assertThat(targetIds()).isEqualTo(range(1, 6));
        assertThat(failureOf(() -> copy(reading + "&partitions=3"))).contains("in 2 partitions", "in 3 partitions");
        assertThat(failureOf(() -> copy(reading))).contains("in 2 partitions");
    }

    @Test
    void quartzSchedulesTheRuns() throws Exception {
        createT();
        routes(r -> r.from(fromT("incrementalColumn=id&settleDelay=0s&scheduler=quartz&scheduler.cron=*+*+*+*+*+?"))
                .routeId("copy")
                .to(toT("")));

        for (long id = 1; id <= 2; id++) {
            insert(id);
            List<Long> expected = range(1, id);
            await().until(() -> targetIds().equals(expected));
        }
        assertThat(reader("copy").readsOnce()).isFalse();
    }
}
