package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.JoiningDataSource;
import io.github.camelpipeline.PipelineEvent;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.Events;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.camel.Processor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Transactions that the writer shares with other steps, and with other owners. */
@Tag("joining")
abstract class JoiningContract extends DatabaseTestSupport {
    private final AtomicBoolean failing = new AtomicBoolean(true);
    private final Processor failOnce = exchange -> {
        if (failing.getAndSet(false)) {
            throw new IllegalStateException("once");
        }
    };

    JoiningContract(Engine engine) {
        super(engine);
    }

    @BeforeEach
    void createTables() {
        createT();
        target.execute("CREATE TABLE audit (n INTEGER NOT NULL PRIMARY KEY)");
        context.getRegistry().bind("joined", new JoiningDataSource(target.dataSource()));
    }

    @Test
    void sqlAndJdbcStepsSeeTheBatchAndRollBackWithIt() throws Exception {
        insertRange(1, 3);
        Routes route = r -> r.from(fromT("incrementalColumn=id"))
                .routeId("copy")
                .to(toT(""))
                .to("sql:INSERT INTO audit SELECT COUNT(*) FROM t?dataSource=#joined")
                .setBody(r.constant(List.of(List.of(10), List.of(11))))
                .to("sql:INSERT INTO audit VALUES (#)?batch=true&dataSource=#joined")
                .setBody(r.constant("INSERT INTO audit VALUES (100)"))
                .to("jdbc:joined")
                .process(failOnce);

        assertThat(failureOf(() -> runOnce(route))).contains("once");
        assertThat(target.count("audit")).isZero();

        runOnce(route);
        assertThat(target.query("SELECT n FROM audit ORDER BY n")).containsExactly("3", "10", "11", "100");
    }

    @Test
    void aFailedSqlStepTakesBackOnlyItself() throws Exception {
        insertRange(1, 2);

        runOnce(r -> r.from(fromT(""))
                .routeId("copy")
                .to(toT(""))
                .setBody(r.constant(List.of(List.of(1), List.of(1))))
                .doTry()
                .to("sql:INSERT INTO audit VALUES (#)?batch=true&dataSource=#joined")
                .doCatch(Exception.class)
                .to("mock:caught")
                .end());

        assertThat(targetIds()).isEqualTo(range(1, 2));
        assertThat(target.count("audit")).isZero();
    }

    @Test
    void customSqlCanBeTheDeadLetterDestination() throws Exception {
        source.execute("INSERT INTO t VALUES (1, '1'), (2, 'two')");
        Routes route = r -> {
            r.onException(RowException.class).handled(true).to("sql:INSERT INTO audit VALUES (-1)?dataSource=#joined");
            r.from(fromT("columns=v"))
                    .routeId("copy")
                    .to("pipeline:audit?dataSource=#joined&column.n=v")
                    .process(failOnce);
        };

        failureOf(() -> runOnce(route));
        runOnce(route);

        assertThat(target.query("SELECT n FROM audit ORDER BY n")).containsExactly("-1", "1");
    }

    @Test
    void thePolicyGivesAnyRouteOneTransaction() throws Exception {
        routes(r -> r.from("direct:in")
                .policy("pipelineTransaction")
                .split(r.body())
                .stopOnException()
                .to(toT(""))
                .end()
                .to("sql:INSERT INTO audit VALUES (1)?dataSource=#joined")
                .process(failOnce));
        List<Map<String, Object>> rows = List.of(row("id", 1), row("id", 2));

        assertThat(failureOf(() -> send("direct:in", rows))).contains("once");
        assertThat(failureOf(() -> send("direct:in", List.of(row("id", 1), row("id", "x")))))
                .contains("bad row");
        assertThat(target.count("t") + target.count("audit")).isZero();

        send("direct:in", rows);
        assertThat(targetIds()).isEqualTo(range(1, 2));
        assertThat(target.count("audit")).isEqualTo(1);
    }

    @Test
    void withinAReaderThePolicyIsAShareOfItsTransaction() throws Exception {
        insertRange(1, 2);
        Routes route = r -> r.from(fromT(""))
                .routeId("copy")
                .policy("pipelineTransaction")
                .to(toT(""))
                .end()
                .process(failOnce);

        failureOf(() -> runOnce(route));
        runOnce(route);

        assertThat(targetIds()).isEqualTo(range(1, 2));
    }

    @Test
    void theWriterJoinsASpringTransactionAndDoesNotCommit() throws Exception {
        routes(r -> {
            r.onException(RowException.class).handled(true).to("pipeline-dead-letter:t?dataSource=#target");
            r.from("direct:in").to(toT("operation=upsert&keyColumns=id"));
        });
        Events events = Events.of(context);
        List<Map<String, Object>> rows =
                range(0, 40).stream().map(id -> row("id", id == 0 ? "bad" : id)).toList();
        TransactionTemplate spring = new TransactionTemplate(new DataSourceTransactionManager(target.dataSource()));

        spring.executeWithoutResult(status -> {
            template.sendBody("direct:in", rows);
            status.setRollbackOnly();
        });
        assertThat(target.count("t") + target.count("pipeline_dead_letter")).isZero();

        spring.executeWithoutResult(status -> template.sendBody("direct:in", rows));
        assertThat(targetIds()).isEqualTo(range(1, 40));
        assertThat(events.all(PipelineEvent.RowDeadLettered.class)).hasSize(1);
    }
}
