package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.RowException;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** For databases in which a trigger can roll back the whole transaction, savepoints and all. */
@Tag("rollbacks")
abstract class RollbackContract extends DatabaseTestSupport {
    private final AtomicInteger attempts = new AtomicInteger();

    RollbackContract(Engine engine) {
        super(engine);
    }

    @BeforeEach
    void createTables() {
        createT();
        insertRange(1, 60);
        source.execute("UPDATE t SET v = 'veto' WHERE id IN (1, 17, 18, 60)");
        target.execute(
                "CREATE TABLE earlier (id BIGINT, v VARCHAR(20))",
                engine == Engine.SQLITE
                        ? "CREATE TRIGGER veto BEFORE INSERT ON t WHEN NEW.v = 'veto' BEGIN SELECT RAISE(ROLLBACK, 'refused'); END"
                        : "CREATE TRIGGER veto ON t AFTER INSERT AS IF EXISTS (SELECT 1 FROM inserted WHERE v = 'veto')"
                                + " BEGIN ROLLBACK TRANSACTION; THROW 50001, 'refused', 1; END");
    }

    private List<Long> good() {
        return range(1, 60).stream()
                .filter(id -> !Set.of(1L, 17L, 18L, 60L).contains(id))
                .toList();
    }

    private void keepLetters(RouteBuilder routes) {
        routes.onException(RowException.class).handled(true).to("pipeline-dead-letter:t?dataSource=#target");
    }

    private List<String> letters() {
        return target.query("SELECT letter FROM pipeline_dead_letter");
    }

    @Test
    void suchRowsEndAsDeadLettersAfterOneMoreAttempt() throws Exception {
        runOnce(r -> {
            keepLetters(r);
            r.from(fromT("incrementalColumn=id&outageRetries=0"))
                    .routeId("copy")
                    .process(e -> attempts.incrementAndGet())
                    .to(toT(""));
        });

        assertThat(targetIds()).isEqualTo(good());
        assertThat(letters()).hasSize(4).allMatch(letter -> letter.contains("refused"));
        assertThat(attempts).hasValue(2);
    }

    @Test
    void anEarlierStepsRowsAreNeitherLostNorDoubled() throws Exception {
        runOnce(r -> {
            keepLetters(r);
            r.from(fromT("incrementalColumn=id&outageRetries=0"))
                    .routeId("copy")
                    .to("pipeline:earlier?dataSource=#target")
                    .to(toT(""));
        });

        assertThat(targetIds()).isEqualTo(good());
        assertThat(target.count("earlier")).isEqualTo(60);
        assertThat(letters()).hasSize(4);
    }

    @Test
    void aWriterWithATransactionOfItsOwnTriesAgainByItself() throws Exception {
        routes(r -> {
            keepLetters(r);
            r.from("direct:in").to(toT(""));
        });

        send("direct:in", List.of(row("id", 1, "v", "a"), row("id", 2, "v", "veto"), row("id", 3, "v", "b")));

        assertThat(targetIds()).containsExactly(1L, 3L);
        assertThat(letters()).hasSize(1);
    }

    @Test
    void aRowThatTheHandlerMendsIsTriedAgain() throws Exception {
        routes(r -> {
            r.onException(RowException.class)
                    .maximumRedeliveries(1)
                    .redeliveryDelay(0)
                    .onRedelivery(e -> e.getMessage().setBody(row("id", 2, "v", "mended")));
            r.from("direct:in").to(toT(""));
        });

        send("direct:in", List.of(row("id", 1, "v", "a"), row("id", 2, "v", "veto")));

        assertThat(target.query("SELECT v FROM t ORDER BY id")).containsExactly("a", "mended");
    }

    @Test
    void rowsThatAreNewInEachAttemptEndTheSearchWithAnError() {
        UnaryOperator<Rows> renew = rows -> Rows.of(List.of(row("id", attempts.incrementAndGet(), "v", "veto")));
        context.getRegistry().bind("renew", renew);

        assertThat(failureOf(() -> write("beforeBatch=#renew", row("id", 1)))).contains("new in each attempt");
    }

    @Test
    void withoutAHandlerTheRowIsNamedAndIsNotBlamedOnceTheTriggerIsGone() throws Exception {
        List<Map<String, Object>> rows = List.of(row("id", 1, "v", "a"), row("id", 2, "v", "veto"));

        assertThat(failureOf(() -> write("", rows))).contains("row 2", "refused");
        assertThat(targetIds()).isEmpty();

        target.execute("DROP TRIGGER veto");
        write("", rows);
        assertThat(targetIds()).containsExactly(1L, 2L);
    }
}
