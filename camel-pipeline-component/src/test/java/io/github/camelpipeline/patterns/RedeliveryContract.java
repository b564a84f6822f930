package io.github.camelpipeline.patterns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelpipeline.PipelineEvent;
import io.github.camelpipeline.RowBatches;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.Events;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.model.RouteDefinition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a failed try wrote is undone before Camel tries again, and only we end the transaction. */
abstract class RedeliveryContract extends PatternTestSupport {
    RedeliveryContract(Engine engine) {
        super(engine);
    }

    private void addWriterThatFailsOnce() throws Exception {
        routes(r ->
                r.from("direct:w").errorHandler(r.noErrorHandler()).to(A).to(B).process(failOnceAt(153)));
    }

    private static void redeliver(RouteBuilder routes) {
        routes.errorHandler(routes.defaultErrorHandler().maximumRedeliveries(3).redeliveryDelay(0));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"to", "multicast", "recipientList", "routingSlip", "firstHop", "enrich", "split", "failover"})
    void aSubRouteIsUndone(String pattern) throws Exception {
        spoilTwoRows();
        addWriterThatFailsOnce();
        Events events = Events.of(context);

        runOnce(r -> {
            r.onException(RowException.class)
                    .maximumRedeliveries(0)
                    .handled(true)
                    .to(LETTERS);
            redeliver(r);
            RouteDefinition route = read(r).to("pipeline:t?dataSource=#target");
            switch (pattern) {
                case "to" -> route.to("direct:w");
                case "multicast" -> route.multicast().to("log:x?level=OFF", "direct:w");
                case "recipientList" -> route.recipientList(r.constant("direct:w"));
                case "routingSlip" -> route.routingSlip(r.constant("log:x?level=OFF,direct:w"));
                case "firstHop" -> route.routingSlip(r.constant("direct:w,log:x?level=OFF"));
                case "enrich" -> route.enrich("direct:w");
                case "split" -> route.split(RowBatches.of(20)).to("direct:w");
                default -> route.loadBalance().failover(1, false, false).to("direct:w", "direct:w");
            }
        });

        assertThat(targetIds()).isEqualTo(range(1, 1000));
        assertThat(ids("a")).isEqualTo(allBut(150, 420));
        assertThat(ids("b")).isEqualTo(allBut(150, 420));
        assertThat(letterCount()).isEqualTo(2);
        assertThat(events.all(PipelineEvent.RowDeadLettered.class)).hasSize(2);
    }

    @Test
    void aTryThatAParallelBranchHasOvertakenFailsTheBatch() throws Exception {
        CountDownLatch first = new CountDownLatch(1);
        CountDownLatch second = new CountDownLatch(1);
        routes(r -> {
            r.errorHandler(r.noErrorHandler());
            r.from("direct:w")
                    .to(A)
                    .process(exchange -> first.countDown())
                    .process(exchange -> second.await())
                    .process(failOnceAt(1));
            r.from("direct:other").process(exchange -> first.await()).to(B).process(exchange -> second.countDown());
        });

        assertThat(failureOf(() -> runOnce(r -> {
                    redeliver(r);
                    read(r).multicast().parallelProcessing().to("direct:w", "direct:other");
                })))
                .contains("cannot be undone", "remove parallelprocessing");
        assertThat(target.count("a") + target.count("b")).isZero();
    }

    @Test
    void aStreamedResultIsWrittenByTheSecondTry() throws Exception {
        AtomicBoolean failing = new AtomicBoolean(true);
        context.getRegistry().bind("hook", (UnaryOperator<Rows>) rows -> {
            if (failing.getAndSet(false)) {
                throw new IllegalStateException("once");
            }
            return rows;
        });
        routes(r -> {
            redeliver(r);
            r.from("direct:in")
                    .to("sql:SELECT id, v FROM t?dataSource=#source&outputType=StreamList")
                    .multicast()
                    .to(A + "&beforeBatch=#hook", B);
        });

        send("direct:in", null);

        assertThat(ids("a")).isEqualTo(range(1, 1000));
        assertThat(ids("b")).isEqualTo(range(1, 1000));
    }

    @ParameterizedTest
    @ValueSource(strings = {"TRUNCATE TABLE b", "/* tidy */ COMMIT"})
    void sqlThatWouldCommitStopsTheReader(String sql) throws Exception {
        assumeTrue(sql.endsWith("COMMIT") || engine == Engine.H2 || engine == Engine.MARIADB, "DDL commits here");
        routes(r -> {
            r.errorHandler(r.deadLetterChannel("mock:dead"));
            r.from(R + "&repeatInterval=10ms")
                    .routeId("copy")
                    .to(A)
                    .setBody(r.constant(sql))
                    .to("jdbc:joined")
                    .id("tidy")
                    .throwException(new IllegalStateException("later"));
        });

        assertThat(failureOf(() -> finish("copy"))).contains("step tidy of route copy", "would commit");
        assertThat(ids("a")).isEmpty();
    }

    @Test
    void aCommitThatNoTextShowsStopsTheReaderForGood() throws Exception {
        assumeTrue(engine == Engine.H2 || engine == Engine.MARIADB, "DDL commits here");
        String hidden = engine == Engine.H2 ? "SET MODE REGULAR" : "CALL tidy()";
        if (engine == Engine.MARIADB) {
            target.execute("CREATE PROCEDURE tidy() TRUNCATE TABLE b");
        }
        Routes route = r -> r.from(R + "&repeatInterval=10ms")
                .routeId("copy")
                .to(A)
                .to("sql:" + hidden + "?dataSource=#joined")
                .id("tidy")
                .throwException(new IllegalStateException("later"));

        assertThat(failureOf(() -> runOnce(route)))
                .contains("step tidy of route copy", "has committed a part of a batch");
        assertThat(failureOf(() -> runOnce(r -> read(r).to(A)))).contains("delete the rows that were written beyond");
        assertThat(ids("a")).isEqualTo(range(1, 100));

        target.execute("DELETE FROM a", "UPDATE pipeline_checkpoint SET revision = 'mended'");
        runOnce(r -> read(r).to(A));
        assertThat(ids("a")).isEqualTo(range(1, 1000));
    }
}
