package io.github.camelpipeline.patterns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.apache.camel.Exchange;
import org.apache.camel.NamedNode;
import org.apache.camel.Processor;
import org.apache.camel.Route;
import org.apache.camel.spi.TransactedPolicy;
import org.apache.camel.support.processor.DelegateProcessor;
import org.apache.camel.support.service.ServiceHelper;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** What waits for a batch's end, and what must not wait for ever. */
class BatchEndTest extends PatternTestSupport {
    BatchEndTest() {
        super(Engine.POSTGRESQL);
    }

    private void useSpringTransactions() {
        DataSourceTransactionManager manager = new DataSourceTransactionManager(target.dataSource());
        context.getRegistry().bind("required", new TransactedPolicy() {
            @Override
            public void beforeWrap(Route route, NamedNode definition) {}

            @Override
            public Processor wrap(Route route, Processor steps) {
                return new DelegateProcessor(steps) {
                    @Override
                    protected void processNext(Exchange exchange) {
                        new TransactionTemplate(manager).executeWithoutResult(status -> {
                            try {
                                steps.process(exchange);
                            } catch (Exception e) {
                                exchange.setException(e);
                            }
                        });
                    }
                };
            }
        });
    }

    @Test
    void pollEnrichMovesTheCheckpointWithThePollingExchange() throws Exception {
        routes(r -> r.from("direct:poll")
                .pollEnrich(R, 0)
                .filter(r.body().isNotNull())
                .to(A)
                .process(failOnceAt(1)));

        assertThat(failureOf(() -> send("direct:poll", null))).contains("once at 1");
        assertThat(ids("a")).isEmpty();
        for (int poll = 0; poll < 11; poll++) {
            send("direct:poll", null);
        }

        assertThat(ids("a")).isEqualTo(range(1, 1000));
    }

    @Test
    void aPollInASubRouteWaitsForItsCaller() throws Exception {
        routes(r -> {
            r.from("direct:fetch").pollEnrich(R, 0);
            r.from("direct:poll").enrich("direct:fetch").process(failOnceAt(1)).to(A);
        });

        failureOf(() -> send("direct:poll", null));
        send("direct:poll", null);

        assertThat(ids("a")).isEqualTo(range(1, 100));
    }

    @Test
    void theCallerJoinsAPolledBatchWhateverItsStrategyCopies() throws Exception {
        routes(r -> {
            r.from("direct:fetch").pollEnrich(R, 0);
            r.from("direct:poll")
                    .enrich("direct:fetch", (original, result) -> {
                        original.getMessage().setBody(result.getMessage().getBody());
                        return original;
                    })
                    .to(A)
                    .process(failOnceAt(1));
        });

        failureOf(() -> send("direct:poll", null));
        send("direct:poll", null);

        assertThat(ids("a")).isEqualTo(range(1, 100));
    }

    @Test
    void aRedeliveredPollGetsTheSameRows() throws Exception {
        routes(r -> {
            r.errorHandler(r.defaultErrorHandler().maximumRedeliveries(1).redeliveryDelay(0));
            r.from("direct:fetch")
                    .errorHandler(r.noErrorHandler())
                    .pollEnrich(R, 0)
                    .to(A)
                    .process(failOnceAt(1))
                    .to(B);
            r.from("direct:poll").to("direct:fetch");
        });

        send("direct:poll", null);

        assertThat(ids("a")).isEqualTo(range(1, 100));
        assertThat(ids("b")).isEqualTo(range(1, 100));
    }

    @Test
    void anExchangeMayPollAgainOnceItHasWritten() throws Exception {
        routes(r -> {
            r.from("direct:drain").loop(10).pollEnrich(R, 0).to(A);
            r.from("direct:hoard").loop(2).pollEnrich(R + "&checkpointName=other", 0);
        });

        send("direct:drain", null);

        assertThat(ids("a")).isEqualTo(range(1, 1000));
        assertThat(failureOf(() -> send("direct:hoard", null))).contains("poll once for each exchange");
    }

    @Test
    void aConsumerTemplateGetsBatchAfterBatch() {
        assertThat(consumer.receiveBody(R, 60_000, Rows.class).get(0)).containsEntry("id", 1L);
        assertThat(consumer.receive(R, 60_000).getMessage().getBody(Rows.class).get(0))
                .containsEntry("id", 101L);
        assertThat(consumer.receive(R, 60_000).getMessage().getBody(Rows.class).get(0))
                .containsEntry("id", 201L);
    }

    @Test
    void onCompletionRunsAfterTheCommit() throws Exception {
        target.execute(
                "ALTER TABLE a ADD UNIQUE (id) DEFERRABLE INITIALLY DEFERRED", "INSERT INTO a VALUES (153, 'x')");
        List<String> seen = new CopyOnWriteArrayList<>();

        failureOf(() -> runOnce(r -> {
            r.onCompletion().onCompleteOnly().process(exchange -> seen.add("done at " + target.count("a")));
            r.onCompletion()
                    .onFailureOnly()
                    .process(exchange -> seen.add("failed"))
                    .to(B);
            read(r).to(A + "&deferConstraints=true");
        }));

        assertThat(seen).containsExactly("done at 101", "failed");
        assertThat(ids("b")).isEqualTo(range(101, 200));
    }

    @Test
    void aSuspendedReadGoesOnAtOnce() throws Exception {
        CountDownLatch first = new CountDownLatch(1);
        routes(r -> r.from(fromT("batchSize=100&repeatInterval=1h"))
                .routeId("copy")
                .to(A)
                .process(exchange -> {
                    if (first.getCount() > 0) {
                        ServiceHelper.suspendService(context.getRoute("copy").getConsumer());
                        first.countDown();
                    }
                }));
        first.await();
        context.getRouteController().suspendRoute("copy");
        assertThat(ids("a")).isEqualTo(range(1, 100));

        context.getRouteController().resumeRoute("copy");

        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(ids("a")).isEqualTo(range(1, 1000)));
    }

    @Test
    void transactedSqlBesideTheBatchIsRefusedAtTheStart() {
        useSpringTransactions();

        assertThat(failureOf(() ->
                        runOnce(r -> read(r).transacted().to(A).to("sql:UPDATE a SET v = 'x'?dataSource=#target"))))
                .contains("joiningdatasource");
        assertThat(ids("a")).isEmpty();
    }

    @Test
    void transactedSqlThatJoinsIsOneTransaction() throws Exception {
        useSpringTransactions();

        runOnce(r -> read(r).transacted()
                .to(A)
                .to("sql:UPDATE a SET v = 'x'?dataSource=#joined")
                .to("sql:UPDATE a SET v = 'y' WHERE v = 'x'?dataSource=#joined"));

        assertThat(target.query("SELECT v, COUNT(*) FROM a GROUP BY v")).containsExactly("y|1000");
    }

    @Test
    void aStepThatWaitsForItsOwnBatchsLockIsAnError() {
        target.execute("INSERT INTO a VALUES (1, 'old')");

        assertThat(failureOf(() -> runOnce(r -> r.from(R + "&repeatInterval=10ms")
                        .routeId("copy")
                        .to(A + "&operation=upsert&keyColumns=id")
                        .process(exchange -> target.execute("UPDATE a SET v = 'x'"))
                        .id("touch"))))
                .contains("step touch of route copy", "joiningdatasource");
        assertThat(ids("a")).containsExactly(1L);
    }

    @Test
    void aSlowStepIsNotBlamedForAnotherClientsWait() throws Exception {
        source.execute("DELETE FROM t WHERE id > 1");
        target.execute("INSERT INTO a VALUES (1, 'old')");

        runOnce(r -> read(r).to(A + "&operation=upsert&keyColumns=id").process(exchange -> {
            CompletableFuture.runAsync(() -> target.execute("UPDATE a SET v = 'x'"));
            Thread.sleep(3500);
        }));

        await().untilAsserted(() -> assertThat(target.query("SELECT v FROM a")).containsExactly("x"));
    }

    @Test
    void aLockTimeoutOfAnUnjoinedStepIsNoOutage() {
        target.execute("INSERT INTO a VALUES (1, 'old')");

        assertThat(failureOf(() -> runOnce(r -> read(r).to(A + "&operation=upsert&keyColumns=id")
                        .setBody(r.constant("SET LOCAL lock_timeout = 50; UPDATE a SET v = 'x'"))
                        .to("jdbc:target"))))
                .contains("waited in vain for a lock", "joiningdatasource");
    }

    @Test
    void aHookThatWaitsForItsOwnWriterIsAnError() {
        AtomicReference<Exchange> batch = new AtomicReference<>();
        context.getRegistry().bind("hook", (UnaryOperator<Rows>) rows -> {
            template.send(B, batch.get().copy());
            return rows;
        });

        assertThat(failureOf(() -> runOnce(r -> read(r).process(batch::set).to(A + "&beforeBatch=#hook"))))
                .contains("its own thread holds");
    }
}
