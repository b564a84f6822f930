package io.github.camelpipeline.kamelets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.PipelineEvent;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.contract.DatabaseTestSupport;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.TestDatabase;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.SimpleEventNotifierSupport;
import org.junit.jupiter.api.Test;

class KameletsTest extends DatabaseTestSupport {
    KameletsTest() {
        super(Engine.H2);
    }

    private static String at(TestDatabase database) {
        return "url=RAW(" + database.url() + ")";
    }

    private String tableSource() {
        return "kamelet:pipeline-table-source?table=t&incrementalColumn=id&repeatInterval=20ms&" + at(source)
                + "&checkpointUrl=RAW(" + target.url() + ")";
    }

    @Test
    void sourceToSinkIsExactlyOnce() throws Exception {
        createT();
        insertRange(1, 10);
        AtomicInteger attempts = new AtomicInteger();

        routes(r -> r.from(tableSource() + "&batchSize=4")
                .to("kamelet:pipeline-table-sink?table=t&" + at(target))
                .process(exchange -> {
                    if (attempts.incrementAndGet() == 2) {
                        throw new IllegalStateException("after the write");
                    }
                }));

        await().until(() -> targetIds().contains(10L));
        assertThat(targetIds()).isEqualTo(range(1, 10));
        assertThat(attempts).hasValue(4);
        assertThat(target.query("SELECT name FROM pipeline_checkpoint")).containsExactly("t");
    }

    @Test
    void badRowsWithinKameletsReachTheCallersHandlerAndAreReplayed() throws Exception {
        createT();
        source.execute("INSERT INTO t VALUES (1, ' 1'), (2, 'x'), (3, '3'), (4, '4')");
        target.execute("ALTER TABLE t ADD CONSTRAINT small CHECK (id < 4)");

        routes(r -> {
            r.onException(RowException.class)
                    .handled(true)
                    .to("kamelet:pipeline-dead-letter-sink?name=q&" + at(target));
            r.from(tableSource())
                    .to("kamelet:pipeline-convert-action?columns=v=int;id=long")
                    .to("kamelet:pipeline-table-sink?table=t&" + at(target));
        });

        await().untilAsserted(() -> assertThat(targetIds()).containsExactly(1L, 3L));
        assertThat(target.count("pipeline_dead_letter")).isEqualTo(2);
        target.execute("ALTER TABLE t DROP CONSTRAINT small");
        routes(r -> r.from("kamelet:pipeline-dead-letter-source?name=q&" + at(target))
                .to("kamelet:pipeline-table-sink?table=t&" + at(target)));
        await().until(() -> targetIds().equals(range(1, 4)));
    }

    @Test
    void theActionsTakeACsvFileToACsvFile() throws Exception {
        source.execute(
                "CREATE TABLE p (id INT PRIMARY KEY, name VARCHAR(9))",
                "INSERT INTO p VALUES (1, 'one')",
                "CREATE USER clerk PASSWORD 'a&b+c%d' ADMIN");
        routes(r -> r.from("direct:in")
                .to("kamelet:pipeline-csv-action")
                .to("kamelet:pipeline-cleanse-action?columns=RAW(v=trim,replace('&',';+'))")
                .to(
                        "kamelet:pipeline-lookup-action?table=p&key=id&onMiss=drop&username=clerk&password=RAW(a&b+c%d)&url=RAW("
                                + source.url().replaceAll("(?i);(USER|PASSWORD|DB_CLOSE_DELAY)=[^;]*", "") + ")")
                .to("kamelet:pipeline-csv-action?direction=marshal&delimiter=bar"));

        assertThat(send("direct:in", "id;v\n1; a&b\n2;c\n").getBody(String.class))
                .isEqualTo("id|v|NAME\n1|\"a;+b\"|one\n");
    }

    @Test
    void theyExchangeJsonWithTheStockCatalog() throws Exception {
        createT();
        insert(7);
        routes(r -> {
            r.from("kamelet:timer-source?repeatCount=1&message=RAW({\"id\":1,\"v\":\"a\"})")
                    .to("kamelet:pipeline-table-sink?table=t&" + at(target));
            r.from(tableSource()).to("kamelet:json-deserialize-action").to("mock:json");
        });

        await().until(() ->
                targetIds().equals(List.of(1L)) && getMockEndpoint("mock:json").getReceivedCounter() == 1);
        assertThat(getMockEndpoint("mock:json")
                        .getExchanges()
                        .get(0)
                        .getMessage()
                        .getBody())
                .hasToString("[{\"ID\":7,\"V\":\"v7\"}]");
    }

    @Test
    void theChangesSourceRefusesAnotherDatabase() throws Exception {
        source.execute("CREATE TABLE t (id BIGINT PRIMARY KEY, v VARCHAR(9))");
        target.execute("CREATE TABLE t (id BIGINT PRIMARY KEY, v VARCHAR(9))");

        assertThat(failureOf(() -> routes(r -> r.from("kamelet:pipeline-sqlserver-changes-source?table=t&" + at(source))
                        .to("mock:rows"))))
                .contains("h2 has no change tracking");
    }

    @Test
    void eachCallerOfAKameletHasItsOwnHandler() throws Exception {
        String convert = "pipeline-convert-action?columns=v=int";
        routes(r -> {
            r.from("direct:skipping")
                    .onException(RowException.class)
                    .handled(true)
                    .to("mock:bad")
                    .end()
                    .to("kamelet:" + convert);
            r.from("direct:strict").to("kamelet:" + convert);
            r.from("direct:eip")
                    .onException(RowException.class)
                    .handled(true)
                    .to("mock:bad")
                    .end()
                    .kamelet(convert + "&locale=en");
        });
        List<Map<String, Object>> rows = List.of(row("v", "1"), row("v", "x"));

        assertThat(send("direct:skipping", rows).getBody(Rows.class)).containsExactly(row("v", 1));
        assertThat(send("direct:eip", rows).getBody(Rows.class)).containsExactly(row("v", 1));
        assertThat(failureOf(() -> send("direct:strict", rows))).contains("row 2");
        assertThat(getMockEndpoint("mock:bad").getReceivedCounter()).isEqualTo(2);
    }

    @Test
    void batchesGrowBetweenOurKamelets() throws Exception {
        createT();
        source.execute("INSERT INTO t SELECT X, 'v' FROM SYSTEM_RANGE(1, 40000)");
        List<Long> sizes = new CopyOnWriteArrayList<>();
        context.getManagementStrategy().addEventNotifier(new SimpleEventNotifierSupport() {
            @Override
            public void notify(CamelEvent event) {
                if (event instanceof PipelineEvent.BatchCommitted batch) {
                    sizes.add((long) batch.getRows());
                }
            }
        });

        routes(r -> r.from(tableSource()).to("kamelet:pipeline-table-sink?table=t&" + at(target)));

        await().atMost(Duration.ofMinutes(1))
                .until(() -> sizes.stream().mapToLong(Long::longValue).sum() == 40_000);
        assertThat(sizes).anyMatch(rows -> rows > 5000);
        assertThat(target.count("t")).isEqualTo(40_000);
    }
}
