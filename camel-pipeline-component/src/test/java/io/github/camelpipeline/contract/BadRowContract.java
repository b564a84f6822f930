package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelpipeline.PipelineConstants;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.RefusingTrigger;
import io.github.camelpipeline.testing.SqlServer;
import java.sql.Connection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.camel.Exchange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("bad-rows")
abstract class BadRowContract extends DatabaseTestSupport {
    BadRowContract(Engine engine) {
        super(engine);
    }

    private List<RowException> writeSkipping(String options, List<Map<String, Object>> rows) throws Exception {
        List<RowException> caught = new ArrayList<>();
        routes(r -> {
            r.onException(RowException.class)
                    .handled(true)
                    .process(exchange ->
                            caught.add(exchange.getProperty(Exchange.EXCEPTION_CAUGHT, RowException.class)));
            r.from("direct:in").to(toT(options)).id("write");
        });
        assertThat(send("direct:in", rows).getHeader(PipelineConstants.REJECTED))
                .isEqualTo(caught.size());
        return caught;
    }

    @Test
    void eachKindOfFaultCostsOneRow() throws Exception {
        target.execute(
                "CREATE TABLE p (id INTEGER PRIMARY KEY)",
                "INSERT INTO p VALUES (1)",
                "CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(9) NOT NULL, n SMALLINT CHECK (n <> 13), d DECIMAL(4, 2), u VARCHAR(20) UNIQUE, p INTEGER, FOREIGN KEY (p) REFERENCES p (id))");
        RefusingTrigger.create(target, "t");
        List<Map<String, Object>> rows = range(1, 1000).stream()
                .map(id -> row("id", id, "v", "ok", "n", 1, "d", "1.5", "u", "secret" + id, "p", 1))
                .toList();
        Map<Integer, Map<String, Object>> faults = new TreeMap<>(Map.of(
                1,
                row("n", "secret"),
                200,
                row("v", null),
                201,
                row("n", 13),
                202,
                row("u", "secret7"),
                600,
                row("p", 404),
                1000,
                row("v", "veto")));
        if (engine != Engine.SQLITE) {
            faults.putAll(Map.of(400, row("v", "secret and long"), 401, row("n", 40_000), 700, row("d", "100")));
        }
        faults.forEach((id, fault) -> rows.get(id - 1).putAll(fault));

        List<RowException> caught = writeSkipping("", rows);

        assertThat(caught).extracting(bad -> (int) bad.getOrigin().line()).containsExactlyElementsOf(faults.keySet());
        assertThat(targetIds())
                .isEqualTo(range(1, 1000).stream()
                        .filter(id -> !faults.containsKey(id.intValue()))
                        .toList());
        assertThat(caught).allSatisfy(bad -> {
            assertThat(bad.getStep()).isEqualTo("write");
            assertThat(bad.getMessage() + bad.getCause()).doesNotContain("secret", "404", "refused veto");
        });
        assertThat(caught.get(0).getColumn()).isEqualToIgnoringCase("n");
        assertThat(caught.get(0).getValue()).isEqualTo("secret");
        assertThat(caught.get(1).getColumn()).isEqualToIgnoringCase("v");
        assertThat(caught.get(caught.size() - 1).getReason()).contains("refused veto");
    }

    @Test
    void lengthCountsCharactersAndNulIsKeptOrRefusedButNeverCut() throws Exception {
        target.execute("CREATE TABLE t (id BIGINT, v " + (engine == Engine.SQLSERVER ? "N" : "") + "VARCHAR(4))");

        List<RowException> caught = writeSkipping(
                "", List.of(row("id", 1, "v", "漢😀"), row("id", 2, "v", "a\0b"), row("id", 3, "v", "éééé")));

        boolean refusesNul = engine == Engine.POSTGRESQL || (engine == Engine.SQLSERVER && SqlServer.isBabelfish());
        assertThat(target.query("SELECT v FROM t ORDER BY id"))
                .isEqualTo(refusesNul ? List.of("漢😀", "éééé") : List.of("漢😀", "a\0b", "éééé"));
        assertThat(caught).hasSize(refusesNul ? 1 : 0);
    }

    @Test
    void aRowIsNotBlamedForAParentThatComesLaterInItsBatch() throws Exception {
        target.execute(
                "CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, boss BIGINT, FOREIGN KEY (boss) REFERENCES t (id))");

        List<RowException> caught = writeSkipping(
                "",
                List.of(
                        row("id", 1, "boss", 3),
                        row("id", 2, "boss", 99),
                        row("id", 3, "boss", 4),
                        row("id", 4, "boss", null)));

        assertThat(caught).extracting(bad -> bad.getRow().get("id")).containsExactly(2);
        assertThat(targetIds()).containsExactly(1L, 3L, 4L);
    }

    @Test
    void aDeferredConstraintCostsOneRowUnlessALaterStepMeetsIt() throws Exception {
        assumeTrue(engine == Engine.POSTGRESQL || engine == Engine.SQLITE, "only these defer constraints");
        target.execute(
                "CREATE TABLE p (id INTEGER PRIMARY KEY)",
                "INSERT INTO p VALUES (1)",
                "CREATE TABLE t (id BIGINT, p INTEGER REFERENCES p (id) DEFERRABLE INITIALLY DEFERRED)");

        assertThat(writeSkipping("", List.of(row("id", 1, "p", 1), row("id", 2, "p", 2), row("id", 3, "p", 1))))
                .hasSize(1);
        assertThat(targetIds()).containsExactly(1L, 3L);

        source.execute("CREATE TABLE t (id BIGINT, p INTEGER)", "INSERT INTO t VALUES (7, 7), (8, 8)");
        runOnce(r -> r.from(fromT(""))
                .routeId("copy")
                .to(toT("deferConstraints=true"))
                .to("pipeline:p?dataSource=#target&ignoreExtraColumns=true"));
        assertThat(targetIds()).containsExactly(1L, 3L, 7L, 8L);
    }

    @Test
    void withNoHandlerTheBatchRollsBackAndTheErrorNamesTheFirstBadRow() {
        source.execute(
                "CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(9))",
                "INSERT INTO t VALUES (1, 'a'), (2, 'no'), (3, NULL), (4, 'd')");
        target.execute("CREATE TABLE t (id BIGINT, v VARCHAR(9) NOT NULL CHECK (v <> 'no'))");

        assertThat(failureOf(() -> copy("incrementalColumn=id"))).startsWith("bad row id=2 of ");
        assertThat(targetIds()).isEmpty();
    }

    @Test
    void aLockedTableIsAnOutageAndNoRowIsDeadLettered() throws Exception {
        assumeTrue(
                engine != Engine.HSQLDB && engine != Engine.SQLITE, "these wait for a lock beyond the query timeout");
        source.execute("CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(9))");
        target.execute("CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(9))");
        insertRange(1, 3);
        try (Connection blocker = target.connect()) {
            blocker.setAutoCommit(false);
            blocker.createStatement().execute("INSERT INTO t VALUES (2, 'mine')");
            routes(r -> {
                r.errorHandler(r.deadLetterChannel("mock:dead"));
                r.from(fromT("outageDelay=10ms")).routeId("copy").to(toT("queryTimeout=1s"));
            });
            await().atMost(Duration.ofMinutes(1)).until(() -> log.text().contains("tries again"));
            blocker.rollback();
        }

        assertThat(finish("copy")).isEqualTo(3);
        assertThat(targetIds()).isEqualTo(range(1, 3));
        assertThat(getMockEndpoint("mock:dead").getReceivedCounter()).isZero();
    }
}
