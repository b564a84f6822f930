package io.github.camelpipeline.routes.policy;

import static io.github.camelpipeline.routes.Sql.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelpipeline.PipelineEvent;
import io.github.camelpipeline.RowException;
import java.io.IOException;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.apache.camel.CamelContext;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.OnExceptionDefinition;
import org.apache.camel.model.RedeliveryPolicyDefinition;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RowPolicyTest {
    private static final Map<String, Object> GOOD = Map.of("id", 1, "note", "ok");
    private static final Map<String, Object> TOO_LONG = Map.of("id", 2, "note", "too long");
    private static final Map<String, Object> TAKEN = Map.of("id", 9, "note", "new");

    private final String url = "jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1";
    private final String writer = "pipeline:t?url=RAW(" + url + ")";
    private final String letters = "pipeline-dead-letter:t?url=RAW(" + url + ")";
    private final CamelContext context = new DefaultCamelContext();
    private final List<String> events = new CopyOnWriteArrayList<>();
    private int freeKeyAtRetry;

    @BeforeEach
    void createTable() throws SQLException {
        sql(url, "CREATE TABLE t (id INT PRIMARY KEY, note VARCHAR(3)); INSERT INTO t VALUES (9, 'old')");
        context.getManagementStrategy().addEventNotifier(new EventNotifierSupport() {
            @Override
            public void notify(CamelEvent event) throws SQLException {
                if (event instanceof PipelineEvent.RowRetrying retry) {
                    events.add("retry " + retry.getFailure().getRow().get("id"));
                    if (retry.getAttempt() == freeKeyAtRetry) {
                        sql(url, "DELETE FROM t WHERE id = 9");
                    }
                } else if (event instanceof PipelineEvent.RowSkipped skip) {
                    events.add("skip " + skip.getFailure().getRow().get("id"));
                } else if (event instanceof PipelineEvent.RowDeadLettered kept) {
                    events.add("keep " + kept.getDeadLetter().row().get("id"));
                }
            }
        });
    }

    @AfterEach
    void stop() throws SQLException {
        context.stop();
        sql(url, "SHUTDOWN");
    }

    @Test
    void exhaustedRetriesGoOnToTheFinalDecision() throws Exception {
        start(RowPolicy.rules()
                .on(SQLIntegrityConstraintViolationException.class)
                .retry(
                        3,
                        BackOff.exponential(Duration.ofMillis(1), Duration.ofMillis(3))
                                .withJitter(0.5))
                .when(bad -> "NOTE".equals(bad.getColumn()))
                .skip()
                .otherwise(Decision.deadLetter(letters)));

        assertThat(send("in", List.of(GOOD, TOO_LONG, TAKEN))).isNull();

        assertThat(events).containsExactlyInAnyOrder("skip 2", "retry 9", "retry 9", "retry 9", "keep 9");
        assertThat(notes()).containsExactly("ok", "old");
        assertThat(sql(url, "SELECT attempts FROM pipeline_dead_letter")).containsExactly("4");
    }

    @Test
    void theFirstMatchWinsOverACloserType() throws Exception {
        start(RowPolicy.rules()
                .on(Exception.class)
                .deadLetter(letters)
                .on(RowException.class)
                .fail());

        assertThat(send("in", List.of(GOOD, TAKEN))).isNull();
        assertThat(events).containsExactly("keep 9");
    }

    @Test
    void aRetryCanSucceed() throws Exception {
        freeKeyAtRetry = 2;
        start(RowPolicy.retryAlways(5, BackOff.fixed(Duration.ofMillis(1))));

        assertThat(send("in", List.of(GOOD, TAKEN))).isNull();
        assertThat(events).containsExactly("retry 9", "retry 9");
        assertThat(notes()).containsExactly("ok", "new");
    }

    @Test
    void failsEvenUnderADeadLetterChannel() throws Exception {
        context.addRoutesConfigurations(RowPolicy.retryAlways(1, BackOff.none()).forContext());
        start(routes -> {
            routes.errorHandler(routes.deadLetterChannel(letters));
            routes.from("direct:in").to(writer);
        });

        assertThat(send("in", List.of(GOOD, TAKEN))).isInstanceOf(RowException.class);
        assertThat(events).containsExactly("retry 9");
        assertThat(notes()).containsExactly("old");
    }

    @Test
    void neverSkipsAWholeBatch() throws Exception {
        context.addRoutesConfigurations(
                RowPolicy.rules().on(Exception.class).skip().forContext());
        start(routes -> {
            routes.from("direct:other").throwException(new IllegalStateException("broken"));
            routes.from("direct:batch").to(writer + "&errorScope=batch");
        });

        assertThat(send("other", List.of(GOOD))).hasMessage("broken");
        assertThat(send("batch", List.of(GOOD, TAKEN))).isInstanceOf(RowException.class);
    }

    @Test
    void appliesToChosenRoutesAndSteps() throws Exception {
        context.addRoutesConfigurations(RowPolicy.skipAlways().atStep("lenient").forRoutes("step"));
        context.addRoutesConfigurations(RowPolicy.deadLetterAlways(letters).forRoutes("own"));
        start(routes -> {
            routes.from("direct:step")
                    .routeConfigurationId("step,own")
                    .to(writer)
                    .id("lenient");
            routes.from("direct:route").routeConfigurationId("step,own").to(writer);
            routes.from("direct:none").to(writer);
        });

        assertThat(send("step", List.of(TOO_LONG))).isNull();
        assertThat(send("route", List.of(TAKEN))).isNull();
        assertThat(send("none", List.of(TAKEN))).isInstanceOf(RowException.class);
        assertThat(events).containsExactly("skip 2", "keep 9");
    }

    @Test
    void deadLettersNeedAStore() {
        assertThatThrownBy(() -> Decision.deadLetter(" ")).hasMessageContaining("need a store");
        assertThatThrownBy(() -> start(RowPolicy.deadLetterAlways("pipeline-dead-letter:t")))
                .hasStackTraceContaining("need one store");
    }

    @Test
    void backOffBecomesCamelsRedeliveryPolicy() {
        assertThat(settings(BackOff.exponential(Duration.ofMillis(100), 3, Duration.ofSeconds(2))
                        .withJitter(0.25)))
                .containsExactly("100", "3.0", "2000", "true", "0.25");
        assertThat(settings(BackOff.fixed(Duration.ofMinutes(2))))
                .containsExactly("120000", "1.0", "120000", "false", "0.0");
        assertThatThrownBy(() -> BackOff.exponential(Duration.ofSeconds(2), Duration.ofSeconds(1)))
                .hasMessageContaining("cap");
    }

    private static List<String> settings(BackOff backOff) {
        OnExceptionDefinition clause = new OnExceptionDefinition();
        backOff.applyTo(clause);
        RedeliveryPolicyDefinition policy = clause.getRedeliveryPolicyType();
        return List.of(
                policy.getRedeliveryDelay(),
                policy.getBackOffMultiplier(),
                policy.getMaximumRedeliveryDelay(),
                policy.getUseCollisionAvoidance(),
                policy.getCollisionAvoidanceFactor());
    }

    private void start(RowPolicy policy) throws Exception {
        context.addRoutesConfigurations(policy.forContext());
        start(routes -> routes.from("direct:in").to(writer));
    }

    private void start(Consumer<RouteBuilder> routes) throws Exception {
        RouteBuilder.addRoutes(context, routes::accept);
        context.start();
    }

    private Exception send(String route, List<Map<String, Object>> rows) throws IOException {
        try (ProducerTemplate template = context.createProducerTemplate()) {
            return template.send(
                            "direct:" + route, exchange -> exchange.getMessage().setBody(rows))
                    .getException();
        }
    }

    private List<String> notes() throws SQLException {
        return sql(url, "SELECT note FROM t ORDER BY id");
    }
}
