package io.github.camelpipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.contract.DatabaseTestSupport;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.Events;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How bad rows meet Camel's error handlers, which is the same on every database. */
class RowErrorsTest extends DatabaseTestSupport {
    private static final List<Map<String, Object>> ROWS =
            List.of(row("id", 1, "v", "a"), row("id", 2, "v", "too long"), row("id", 3, "v", "c"));

    private Events events;

    RowErrorsTest() {
        super(Engine.H2);
    }

    @BeforeEach
    void createTable() {
        target.execute("CREATE TABLE t (id BIGINT, v VARCHAR(3))");
        events = Events.of(context);
    }

    private static List<Object> ids(Message message) {
        return message.getBody(Rows.class).stream().map(row -> row.get("id")).toList();
    }

    private List<Object> deadIds() {
        return getMockEndpoint("mock:dead").getExchanges().stream()
                .flatMap(exchange -> ids(exchange.getMessage()).stream())
                .toList();
    }

    @Test
    void aDeadLetterChannelGetsTheRowAloneAndTheRestGoOn() throws Exception {
        context.setAllowUseOriginalMessage(true);
        routes(r -> {
            r.errorHandler(r.deadLetterChannel("mock:dead").useOriginalMessage());
            r.from("direct:in").to(toT(""));
        });

        Message result = send("direct:in", ROWS);

        assertThat(ids(result)).containsExactly(1, 3);
        assertThat(result.getHeaders())
                .containsEntry(PipelineConstants.INSERTED, 2)
                .containsEntry(PipelineConstants.REJECTED, 1);
        assertThat(deadIds()).containsExactly(2);
        assertThat(events.all(PipelineEvent.RowDeadLettered.class)).hasSize(1);
    }

    @Test
    void aRowThatARetryMendsRejoinsTheBatchInItsPlace() throws Exception {
        routes(r -> r.from("direct:in")
                .onException(RowException.class)
                .maximumRedeliveries(3)
                .redeliveryDelay(1)
                .onRedelivery(exchange -> {
                    if (exchange.getMessage().getHeader(Exchange.REDELIVERY_COUNTER, Integer.class) == 2) {
                        exchange.getMessage().setBody(row("id", 2, "v", "ok"));
                    }
                })
                .end()
                .to(toT("")));

        Message result = send("direct:in", ROWS);

        assertThat(result.getBody(Rows.class)).extracting(row -> row.get("v")).containsExactly("a", "ok", "c");
        assertThat(targetIds()).isEqualTo(range(1, 3));
        assertThat(events.all(PipelineEvent.RowRetrying.class))
                .extracting(retry -> retry.getAttempt() + "/" + retry.getMaxAttempts())
                .containsExactly("1/3", "2/3");
    }

    @Test
    void anUnhandledRowFailsTheBatchWithoutRetryingIt() throws Exception {
        routes(r -> {
            r.errorHandler(r.defaultErrorHandler().maximumRedeliveries(2).redeliveryDelay(0));
            r.from("direct:in").to(toT(""));
        });

        assertThat(failureOf(() -> send("direct:in", ROWS)))
                .contains("bad row 2 at public.t, column v: the value is too long");
        assertThat(targetIds()).isEmpty();
        assertThat(events.all(PipelineEvent.RowRetrying.class)).hasSize(2);
        assertThat(log.text()).doesNotContain("= too long");
    }

    @Test
    void valuesAreShownWhenAskedFor() {
        assertThat(failureOf(() -> write("logRowValues=true", ROWS))).contains("column v = too long");
    }

    @Test
    void aContinuedRowStaysInTheBodyButIsNotWritten() throws Exception {
        routes(r -> r.from("direct:in")
                .onException(RowException.class)
                .continued(true)
                .end()
                .to(toT("")));

        assertThat(ids(send("direct:in", ROWS))).containsExactly(1, 2, 3);
        assertThat(targetIds()).containsExactly(1L, 3L);
    }

    @Test
    void aClauseWithoutStepsSkipsTheRowAndNotTheBatch() throws Exception {
        routes(r -> {
            r.onException(RowException.class).handled(true);
            r.from("direct:in").to(toT(""));
        });

        assertThat(ids(send("direct:in", ROWS))).containsExactly(1, 3);
        assertThat(targetIds()).containsExactly(1L, 3L);
    }

    @Test
    void oneStepCanHaveAPolicyOfItsOwn() throws Exception {
        target.execute("CREATE TABLE u (id BIGINT, v VARCHAR(3))");
        routes(r -> {
            r.onException(RowException.class)
                    .onWhen(r.simple("${exception.step} == 'lenient'"))
                    .continued(true);
            r.onException(RowException.class).handled(true).to("mock:dead");
            r.from("direct:in")
                    .to("pipeline:u?dataSource=#target")
                    .id("lenient")
                    .to(toT(""))
                    .id("strict");
        });

        send("direct:in", ROWS);

        assertThat(events.all(PipelineEvent.RowSkipped.class))
                .extracting(skip -> skip.getFailure().getStep())
                .containsExactly("lenient", "strict");
        assertThat(deadIds()).containsExactly(2);
    }

    @Test
    void aRouteWithoutAHandlerUsesItsCallers() throws Exception {
        routes(r -> r.from("direct:inner").errorHandler(r.noErrorHandler()).to(toT("")));
        routes(r -> {
            r.onException(RowException.class).handled(true).to("mock:dead");
            r.from("direct:in").to("direct:inner");
        });

        send("direct:in", ROWS);

        assertThat(deadIds()).containsExactly(2);
        assertThat(targetIds()).containsExactly(1L, 3L);
    }

    @Test
    void stepsWithinSplitChoiceAndToDFindTheHandler() throws Exception {
        routes(r -> {
            r.onException(RowException.class).handled(true).to("mock:dead");
            r.from("direct:in").split(r.body()).choice().when(r.constant(true)).toD(toT(""));
        });

        send("direct:in", List.of(ROWS));

        assertThat(deadIds()).containsExactly(2);
        assertThat(targetIds()).containsExactly(1L, 3L);
    }

    @Test
    void aHandlerMayChangeThreadsAndWriteToTheSameDatabase() throws Exception {
        target.execute("CREATE TABLE wide (id BIGINT, v VARCHAR(30))");
        routes(r -> {
            r.onException(RowException.class)
                    .handled(true)
                    .delay(1)
                    .asyncDelayed()
                    .to("pipeline:wide?dataSource=#target");
            r.from("direct:in").to(toT(""));
        });

        send("direct:in", ROWS);

        assertThat(target.query("SELECT v FROM wide")).containsExactly("too long");
    }

    @Test
    void yamlRoutesHandleRowsTheSameWay() throws Exception {
        PluginHelper.getRoutesLoader(context)
                .loadRoutes(
                        ResourceHelper.fromString(
                                "route.yaml",
                                """
                - onException:
                    exception: [io.github.camelpipeline.RowException]
                    handled: {constant: "true"}
                    redeliveryPolicy: {maximumRedeliveries: 1, redeliveryDelay: 0}
                    steps: [{to: "mock:dead"}]
                - from:
                    uri: direct:in
                    steps: [{to: "pipeline:t?dataSource=#target"}]
                """));

        send("direct:in", ROWS);

        assertThat(deadIds()).containsExactly(2);
        assertThat(events.all(PipelineEvent.RowRetrying.class)).hasSize(1);
        assertThat(targetIds()).containsExactly(1L, 3L);
    }

    @Test
    void errorScopeBatchHandsOverTheWholeBatch() throws Exception {
        routes(r -> {
            r.errorHandler(r.deadLetterChannel("mock:dead"));
            r.from("direct:in").to(toT("errorScope=batch"));
        });

        send("direct:in", ROWS);

        assertThat(deadIds()).containsExactly(1, 2, 3);
        assertThat(targetIds()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "100, 50, 0.5, 0, 50",
        "100, 51, 0.5, 0, 0",
        "100, 51, 0.5, 1, 0",
        "99, 98, 0.5, 0, 1",
        "100, 99, 1, 0, 1"
    })
    void tooManyRejectsFailTheBatch(int rows, int bad, double ratio, int retries, int landed) throws Exception {
        routes(r -> {
            r.errorHandler(r.deadLetterChannel("log:dead?level=OFF")
                    .maximumRedeliveries(retries)
                    .redeliveryDelay(0));
            r.from("direct:in").to(toT("maxRejectRatio=" + ratio));
        });
        List<Map<String, Object>> body = range(1, rows).stream()
                .map(id -> row("id", id, "v", id <= bad ? "too long" : "ok"))
                .toList();

        Exception failure = template.send(
                        "direct:in", exchange -> exchange.getMessage().setBody(body))
                .getException();

        assertThat(target.count("t")).isEqualTo(landed);
        assertThat(failure instanceof TooManyRejectsException).isEqualTo(landed == 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mock:dead", "direct:dead"})
    void aChannelWhoseEndpointFailsFailsTheBatch(String channel) throws Exception {
        getMockEndpoint("mock:dead")
                .whenAnyExchangeReceived(exchange -> exchange.setException(new IOException("queue is full")));
        routes(r -> r.from("direct:dead").to("mock:dead"));
        routes(r -> {
            r.errorHandler(r.deadLetterChannel(channel));
            r.from("direct:in").to(toT(""));
        });

        assertThat(failureOf(() -> send("direct:in", ROWS))).contains("queue is full");
        assertThat(targetIds()).isEmpty();
    }
}
