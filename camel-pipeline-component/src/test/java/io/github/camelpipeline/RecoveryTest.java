package io.github.camelpipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.contract.DatabaseTestSupport;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.options.OutageBackOff;
import io.github.camelpipeline.options.RecoveryOptions;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.Events;
import java.io.IOException;
import java.sql.Connection;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.camel.Route;
import org.apache.camel.ServiceStatus;
import org.apache.camel.component.mock.MockEndpoint;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.support.ScheduledPollConsumer;
import org.apache.camel.support.ScheduledPollConsumerHealthCheck;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a reader does about outages and failing steps. The outage is a permission that comes and goes. */
class RecoveryTest extends DatabaseTestSupport {
    private String limited;

    RecoveryTest() {
        super(Engine.POSTGRESQL);
    }

    @BeforeEach
    void createTables() {
        createT();
        insertRange(1, 6);
        String user = "user" + UUID.randomUUID().toString().substring(0, 8);
        target.execute(
                "CREATE USER " + user,
                "GRANT CREATE ON SCHEMA public TO PUBLIC",
                "GRANT SELECT, INSERT ON t TO PUBLIC");
        limited = "RAW(" + target.url().replace("user=postgres", "user=" + user) + ")";
    }

    private void loadUntilRevoked(String options) throws Exception {
        AtomicInteger batches = new AtomicInteger();
        routes(r -> {
            r.errorHandler(r.deadLetterChannel("mock:dead"));
            r.from("pipeline:t?dataSource=#source&batchSize=2&outageDelay=5ms&outageMaxDelay=50ms&checkpointUrl="
                            + limited + options)
                    .routeId("copy")
                    .process(exchange -> {
                        if (batches.incrementAndGet() == 2) {
                            target.execute("REVOKE INSERT ON t FROM PUBLIC");
                        }
                    })
                    .to("pipeline:t?url=" + limited);
        });
    }

    private HealthCheck.State health() {
        return new ScheduledPollConsumerHealthCheck((ScheduledPollConsumer) reader("copy"), "copy")
                .call(Map.of())
                .getState();
    }

    @Test
    void theDefaultIsTenTriesOverAboutSixteenMinutes() {
        RecoveryOptions options = new RecoveryOptions();
        Duration total = IntStream.rangeClosed(1, options.getOutageRetries())
                .mapToObj(options::delayBefore)
                .reduce(Duration.ZERO, Duration::plus);
        assertThat(total.toMinutes()).isEqualTo(16);
    }

    @Test
    void theReaderIsDownUntilTheOutageEndsAndThenFinishes() throws Exception {
        Events events = Events.of(context);
        loadUntilRevoked("&outageRetries=9999");
        await().until(() -> log.text().contains("(3 of 9999): Cannot write to public.t: permission denied"));
        assertThat(health()).isEqualTo(HealthCheck.State.DOWN);

        target.execute("GRANT INSERT ON t TO PUBLIC");

        assertThat(finish("copy")).isEqualTo(6);
        assertThat(targetIds()).isEqualTo(range(1, 6));
        assertThat(getMockEndpoint("mock:dead").getReceivedCounter()).isZero();
        assertThat(health()).isEqualTo(HealthCheck.State.UP);
        assertThat(events.all(PipelineEvent.BatchCommitted.class))
                .extracting(PipelineEvent.BatchCommitted::getRows)
                .containsExactly(2, 2, 2);
    }

    @Test
    void aRestartGoesOnWhereTheReaderWasEvenIfTheRouteCannotStartAtFirst() throws Exception {
        AtomicBoolean first = new AtomicBoolean(true);
        context.addRoutePolicyFactory((camel, id, definition) -> new org.apache.camel.support.RoutePolicySupport() {
            @Override
            public void onStop(Route route) {
                if (first.getAndSet(false)) {
                    target.execute("ALTER TABLE t RENAME TO away");
                }
            }
        });

        loadUntilRevoked("&outageRetries=2");
        PipelineReader reader = reader("copy");
        await().atMost(Duration.ofMinutes(1)).until(() -> log.text().contains("cannot start yet"));

        target.execute("GRANT INSERT ON away TO PUBLIC; ALTER TABLE away RENAME TO t");

        reader.completion().toCompletableFuture().get(1, TimeUnit.MINUTES);
        assertThat(reader.rowsCommitted()).isEqualTo(6);
        assertThat(targetIds()).isEqualTo(range(1, 6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"onOutage=fail", "maxRestarts=1"})
    void thePipelineCanFailInstead(String decision) throws Exception {
        loadUntilRevoked("&outageRetries=1&" + decision);

        assertThatThrownBy(() -> finish("copy")).isInstanceOf(OutageException.class);
        await().until(() -> context.getRouteController().getRouteStatus("copy") == ServiceStatus.Stopped);
        assertThat(targetIds()).isEqualTo(range(1, 2));
    }

    @Test
    void anotherComponentsOutageIsNotDeadLetteredEither() throws Exception {
        target.execute("REVOKE INSERT ON t FROM PUBLIC");
        context.getRegistry()
                .bind(
                        "limited",
                        context.getComponent("pipeline", PipelineComponent.class)
                                .pool(limited.substring(4, limited.length() - 1), null, null));
        Function<String, Routes> under = channel -> r -> {
            r.errorHandler(r.deadLetterChannel(channel));
            r.from(fromT("outageRetries=0&onOutage=fail"))
                    .routeId("copy")
                    .to("sql:INSERT INTO t (id) VALUES (:#id)?batch=true&dataSource=#limited");
        };

        assertThat(failureOf(() -> runOnce(under.apply("mock:dead")))).contains("permission denied");
        assertThat(failureOf(() -> runOnce(under.apply("pipeline-dead-letter:t?dataSource=#target"))))
                .contains("permission denied");
        assertThat(target.count("pipeline_dead_letter")).isZero();
    }

    @Test
    void anOutageThatAHandlerTakesWithinASplitStillFailsTheBatch() {
        target.execute("REVOKE INSERT ON t FROM PUBLIC");
        context.getRegistry()
                .bind(
                        "limited",
                        context.getComponent("pipeline", PipelineComponent.class)
                                .pool(limited.substring(4, limited.length() - 1), null, null));

        assertThat(failureOf(() -> runOnce(r -> {
                    r.errorHandler(r.deadLetterChannel("mock:dead"));
                    r.from(fromT("outageRetries=0&onOutage=fail"))
                            .routeId("copy")
                            .split(r.body())
                            .to("sql:INSERT INTO t (id) VALUES (:#id)?dataSource=#limited");
                })))
                .contains("permission denied");
    }

    @Test
    void aChannelThatFailsToTakeAWholeBatchFailsIt() {
        getMockEndpoint("mock:dead")
                .whenAnyExchangeReceived(exchange -> exchange.setException(new IOException("queue is full")));

        assertThat(failureOf(() -> runOnce(r -> {
                    r.errorHandler(r.deadLetterChannel("mock:dead"));
                    r.from(fromT("")).routeId("copy").throwException(new IllegalStateException("step"));
                })))
                .contains("queue is full");
    }

    @Test
    void aCommitThatFailsShowsNoRowValues() {
        target.execute("ALTER TABLE t ADD UNIQUE (v) DEFERRABLE INITIALLY DEFERRED", "INSERT INTO t VALUES (0, 'v3')");

        assertThat(failureOf(
                        () -> runOnce(r -> r.from(fromT("")).routeId("copy").to(toT("deferConstraints=true")))))
                .contains("t_v_key")
                .doesNotContain("v3");
    }

    @Test
    void aCheckpointOfAnotherDatabaseIsRefused() throws Exception {
        copy("incrementalColumn=id");

        assertThat(failureOf(() -> runOnce(
                        r -> r.from("pipeline:t?dataSource=#target&checkpointDataSource=#target&incrementalColumn=id")
                                .routeId("copy")
                                .to("mock:x"))))
                .contains("in database test");
    }

    @Test
    void aSilentConnectionIsGivenUpAfterTheQueryTimeout() throws Exception {
        int millis = new Database(source.dataSource()).withTimeout(5).call(Connection::getNetworkTimeout);

        assertThat(millis).isEqualTo(15_000);
    }

    @Test
    void aCircuitBreakerGoesOnWithoutTheStep() throws Exception {
        target.execute("CREATE TABLE optional (id BIGINT, v VARCHAR(9))", "GRANT SELECT ON optional TO PUBLIC");

        MockEndpoint without = getMockEndpoint("mock:without");
        runOnce(r -> r.from(fromT("batchSize=3"))
                .routeId("copy")
                .circuitBreaker()
                .to("pipeline:optional?url=" + limited)
                .onFallback()
                .to("mock:without")
                .end()
                .to(toT("")));

        assertThat(without.getReceivedCounter()).isEqualTo(2);
        assertThat(targetIds()).isEqualTo(range(1, 6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"onFailure=restart&outageRetries=1&outageDelay=5ms", "repeatInterval=10ms"})
    void aFailingStepIsTriedAgain(String decision) throws Exception {
        AtomicInteger tries = new AtomicInteger();
        routes(r -> r.from(fromT("incrementalColumn=id&" + decision))
                .routeId("copy")
                .to(toT(""))
                .process(exchange -> {
                    if (tries.incrementAndGet() <= 3) {
                        throw new IllegalStateException("not yet");
                    }
                }));

        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(targetIds()).isEqualTo(range(1, 6)));
    }

    @Test
    void aFailingStepCanStopAReaderThatRepeats() throws Exception {
        routes(r -> r.from(fromT("repeatInterval=10ms&onFailure=fail"))
                .routeId("copy")
                .throwException(new IllegalStateException("no")));

        assertThatThrownBy(() -> finish("copy")).hasMessage("no");
        await().until(() -> context.getRouteController().getRouteStatus("copy") == ServiceStatus.Stopped);
    }

    @Test
    void aBackOffOfOnesOwnDecidesThePausesAndTheirEnd() throws Exception {
        List<Integer> asked = new CopyOnWriteArrayList<>();
        context.getRegistry().bind("pauses", (OutageBackOff)
                (failure, retry) -> asked.add(retry) && retry < 3 ? Duration.ofMillis(1) : null);

        loadUntilRevoked("&onOutage=fail&outageBackOff=#pauses");

        await().until(() -> context.getRouteController().getRouteStatus("copy").isStopped());
        assertThat(asked).containsExactly(1, 2, 3);
    }

    @Test
    void aWriteOfItsOwnIsTriedAgainIfAsked() throws Exception {
        AtomicInteger tries = new AtomicInteger();
        context.getRegistry().bind("away", (UnaryOperator<Rows>) rows -> {
            target.execute(
                    tries.incrementAndGet() == 1 ? "REVOKE INSERT ON t FROM PUBLIC" : "GRANT INSERT ON t TO PUBLIC");
            return rows;
        });

        send("pipeline:t?writeRetries=1&beforeBatch=#away&url=" + limited, row("id", 1));

        assertThat(tries).hasValue(2);
        assertThat(targetIds()).containsExactly(1L);
    }
}
