package io.github.camelpipeline.steps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.PipelineComponent;
import io.github.camelpipeline.PipelineTransaction;
import io.github.camelpipeline.RowBatches;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.dsl.Steps;
import io.github.camelpipeline.rows.Rows;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.camel.component.mock.MockEndpoint;
import org.junit.jupiter.api.Test;

/** Batching, lineage and cancellation. */
class FlowTest extends StepTestSupport {
    @Test
    void messagesAreGatheredBySizeOrTimeAndBatchesAreSplit() throws Exception {
        routes(r -> r.from("seda:in")
                .aggregate(r.constant(true), new RowBatches())
                .completionSize(5)
                .completionTimeout(1000)
                .completionTimeoutCheckerInterval(50)
                .split(RowBatches.of(3))
                .to("mock:out"));
        MockEndpoint out = getMockEndpoint("mock:out");
        out.expectedMessageCount(3);

        IntStream.range(0, 6).forEach(n -> template.sendBody("seda:in", "{\"n\":" + n + "}"));

        out.assertIsSatisfied();
        List<Rows> batches = out.getExchanges().stream()
                .map(exchange -> exchange.getMessage().getBody(Rows.class))
                .toList();
        assertThat(batches)
                .extracting(rows -> column(rows, "n"))
                .containsExactly(List.of(0, 1, 2), List.of(3, 4), List.of(5));
        assertThat(batches.get(1).origin(1).line()).isEqualTo(5);
    }

    @Test
    void lineageTellsWhatEachStepDidAndCommitsWithTheRows() throws Exception {
        createT();
        source.execute("INSERT INTO t VALUES (1, ' a'), (2, 'b'), (3, 'c')");
        target.execute(
                "CREATE TABLE lineage (source_key VARCHAR, step VARCHAR, outcome VARCHAR, changes VARCHAR)",
                "ALTER TABLE t ADD CHECK (id <> 3)");
        context.getComponent("pipeline", PipelineComponent.class)
                .setLineage("pipeline:lineage?dataSource=#target&ignoreExtraColumns=true");

        runOnce(r -> {
            r.onException(RowException.class).handled(true).to("mock:bad");
            r.from(fromT(""))
                    .routeId("copy")
                    .to("pipeline-cleanse:a?column.v=trim")
                    .id("a")
                    .to("pipeline-transform:b?filter=${body[ID]} != 2")
                    .id("b")
                    .to(toT(""))
                    .id("c");
        });

        assertThat(target.query("SELECT * FROM lineage WHERE changes <> '{}' OR outcome <> 'passed' ORDER BY step"))
                .containsExactly(
                        "{\"ID\":1}|a|passed|{\"V\":{\"from\":\" a\",\"to\":\"a\"}}",
                        "{\"ID\":2}|b|dropped|<null>",
                        "{\"ID\":3}|c|rejected|<null>");
        assertThat(target.count("lineage")).isEqualTo(8);
    }

    @Test
    void aCancelledBatchRollsBackWhateverTheHandlerSays() throws Exception {
        createT();
        PipelineTransaction transaction = new PipelineTransaction();
        routes(r -> {
            r.errorHandler(r.deadLetterChannel("mock:dead"));
            r.intercept().process(transaction::check);
            r.from("direct:in")
                    .policy(transaction)
                    .to(toT(""))
                    .split(r.body())
                    .stopOnException()
                    .to("mock:child")
                    .process(exchange -> transaction.cancel());
        });

        assertThatThrownBy(() -> send("direct:in", List.of(row("id", 1), row("id", 2))))
                .isInstanceOf(CancellationException.class);

        assertThat(getMockEndpoint("mock:child").getReceivedCounter()).isEqualTo(1);
        assertThat(getMockEndpoint("mock:dead").getReceivedCounter()).isZero();
        assertThat(targetIds()).isEmpty();
    }

    @Test
    void aDeadlineEndsAStepBetweenRowsAndRollsTheReadersBatchBack() throws Exception {
        createT();
        insertRange(1, 1000);
        PipelineTransaction transaction = new PipelineTransaction();
        transaction.setTimeout(Duration.ofMillis(200));
        AtomicInteger calls = new AtomicInteger();

        String failure = failureOf(() -> runOnce(r -> r.from(fromT(""))
                .routeId("copy")
                .policy(transaction)
                .to(toT(""))
                .to(Steps.transform("slow")
                        .function(row -> {
                            calls.incrementAndGet();
                            java.util.concurrent.locks.LockSupport.parkNanos(50_000_000);
                            return row;
                        })
                        .in(r))));

        assertThat(failure).contains("timeout of 200 ms");
        assertThat(calls).hasValueLessThan(1000);
        assertThat(targetIds()).isEmpty();
    }

    @Test
    void oneExchangeIsCancelledOrTimesOutAlone() throws Exception {
        createT();
        PipelineTransaction transaction = new PipelineTransaction();
        routes(r -> {
            r.from("direct:in")
                    .policy(transaction)
                    .process(exchange -> transaction.cancel(
                            other -> other.getMessage().getBody(Map.class).containsValue(1)))
                    .to(toT(""));
            r.from("direct:late")
                    .setProperty(PipelineTransaction.TIMEOUT, r.constant(Duration.ofMillis(1)))
                    .policy(transaction)
                    .process(exchange -> await().until(() -> {
                        transaction.check(exchange);
                        return exchange.isFailed();
                    }));
        });

        send("direct:in", row("id", 2));

        assertThat(failureOf(() -> send("direct:in", row("id", 1)))).contains("cancelled");
        assertThat(failureOf(() -> send("direct:late", row("id", 3)))).contains("timeout of 1 ms");
        assertThat(targetIds()).containsExactly(2L);
    }
}
