package io.github.camelpipeline.routes.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.camelpipeline.JoiningDataSource;
import io.github.camelpipeline.RowBatches;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.routes.policy.RowPolicy;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.AggregationStrategies;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.RouteDefinition;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class GuaranteeTest {
    private static final String READ = "pipeline:t?url=a&incrementalColumn=id&checkpointDataSource=#warehouse";
    private static final String A = "pipeline:a?dataSource=#warehouse";
    private static final String B = "pipeline:b?dataSource=#bean:warehouse";
    private static final String LETTERS = "pipeline-dead-letter:o?dataSource=#warehouse";
    private static final String UPDATE = "sql:UPDATE a SET x = 1?dataSource=";
    private static final String ONCE = "Exactly once";
    private static final String TWICE = "At least once, because pipeline:a may get the same rows twice";
    private static final String LOST = "No guarantee, because this handler can take good rows";

    /** Adds steps to the reader's route. */
    private interface Steps extends BiConsumer<RouteBuilder, RouteDefinition> {}

    private static Arguments is(String verdict, Steps steps) {
        return arguments(verdict, steps);
    }

    private static Arguments doubt(String reason, Steps steps) {
        return arguments("Cannot tell, because " + reason, steps);
    }

    static Stream<Arguments> patterns() {
        return Stream.of(
                is(ONCE, (b, r) -> r.multicast()
                        .parallelProcessing()
                        .timeout(5)
                        .stopOnException()
                        .to(A, B)),
                is(ONCE, (b, r) -> r.split(b.body())
                        .parallelProcessing()
                        .to(A)
                        .end()
                        .to(B)),
                is(ONCE, (b, r) -> r.recipientList().constant(A + "," + B)),
                is(ONCE, (b, r) -> r.doTry().to(A).doFinally().to(B)),
                is(ONCE, (b, r) -> r.split().body().to(A)),
                is(ONCE, (b, r) -> r.split(RowBatches.of(2), new RowBatches())
                        .to(A)
                        .end()
                        .to(B)),
                is(ONCE, (b, r) -> r.split(b.body(), AggregationStrategies.groupedBody())
                        .to(A)),
                is(ONCE, (b, r) -> r.recipientList(b.constant(A + "," + B))),
                is(ONCE, (b, r) -> r.routingSlip(b.constant(A + "," + B))),
                is(ONCE, (b, r) -> r.threads(2).enrich(A).toD(B)),
                is(ONCE, (b, r) -> r.loadBalance().failover().to(A, A)),
                is(
                        ONCE,
                        (b, r) ->
                                r.choice().when(b.header("x")).to(A).otherwise().to(A)),
                is(ONCE, (b, r) -> r.policy("pipelineTransaction").loop(1).to(A)),
                is(ONCE, (b, r) -> r.to(A).to(A + "&operation=update")),
                is(ONCE, (b, r) -> r.to(A).to(UPDATE + "#joined").to("pipeline:b?dataSource=#joined")),
                is(ONCE, (b, r) -> r.to(A).setBody(b.constant("CALL x()")).to("jdbc:joined")),
                is(TWICE, (b, r) -> r.multicast().to(A, A)),
                is(TWICE, (b, r) -> r.loop(2).to(A)),
                is(TWICE, (b, r) -> r.loadBalance().topic().to(A, A)),
                is(TWICE, (b, r) -> r.to("pipeline:PUBLIC.A?dataSource=#warehouse")
                        .recipientList(b.constant(A))),
                is(TWICE, (b, r) -> {
                    r.to("direct:w").to(A);
                    b.from("direct:w").to(A);
                }),
                is("At least once, because pipeline:b is not", (b, r) -> r.to(A)
                        .recipientList(b.constant("pipeline:b"))),
                is("At least once, because sql:UPDATE", (b, r) -> r.to(A).to(UPDATE + "#warehouse")),
                is("At least once, because sql:UPDATE", (b, r) -> r.to(A).to(UPDATE + "#elsewhere")),
                is("No guarantee, because a crash", (b, r) -> r.to(A).routingSlip(b.constant("seda:x"))),
                is(
                        "No guarantee, because onCompletion",
                        (b, r) -> r.onCompletion().to(B).end().to(A)));
    }

    static Stream<Arguments> doubts() {
        return Stream.of(
                doubt(
                        "the expression of a when",
                        (b, r) -> r.choice().when().method("x").to(A)),
                doubt(
                        "the expression of a filter",
                        (b, r) -> r.filter().method("x").to(A)),
                doubt("a process step", (b, r) -> r.process(exchange -> {}).to(A)),
                doubt("it does not see into bean:x", (b, r) -> r.to(A).to("bean:x")),
                doubt("the expression of a setHeader", (b, r) -> r.setHeader("a", b.method("x"))
                        .to(A)),
                doubt("the target of a toD", (b, r) -> r.toD("pipeline:${header.t}?dataSource=#warehouse")),
                doubt("the target of a recipientList", (b, r) -> r.to(A).recipientList(b.header("x"))),
                doubt("the target of a dynamicRouter", (b, r) -> r.to(A).dynamicRouter(b.header("x"))),
                doubt("it does not know what a sample", (b, r) -> r.sample().to(A)),
                doubt(
                        "it does not know what onPrepare",
                        (b, r) -> r.multicast().onPrepare(exchange -> {}).to(A)),
                doubt("a split by this", (b, r) -> r.split(b.simple("${body[0]}"))
                        .to(A)),
                doubt("pipeline:a gets the result of setBody", (b, r) -> r.setBody(b.header("x"))
                        .to(A)),
                doubt("pipeline:b gets the result of the aggregation", (b, r) -> r.multicast(new RowBatches())
                        .to(A, "log:x")
                        .end()
                        .to(B)),
                doubt("no route that it sees", (b, r) -> r.to(A).to("direct:other")),
                doubt("the placeholder in {{next}}", (b, r) -> r.to(A).to("{{next}}")),
                doubt("the placeholder in whenFull", (b, r) -> r.to("pipeline-transform:x?whenFull={{w}}")
                        .to(A)),
                doubt("the function of", (b, r) -> r.to(A + "&beforeBatch=#f")),
                doubt("a policy other", (b, r) -> r.policy("mine").to(A)),
                doubt("a route policy", (b, r) -> r.routePolicyRef("mine").to(A)),
                doubt("the route configuration x", (b, r) -> r.routeConfigurationId("x")
                        .to(A)),
                doubt("its error handler is a reference", (b, r) -> r.errorHandler("mine")
                        .to(A)));
    }

    static Stream<Arguments> handlers() {
        return Stream.of(
                is(ONCE, (b, r) -> r.onException(RowException.class)
                        .handled(true)
                        .to(LETTERS)
                        .end()
                        .to(A)),
                is(ONCE, (b, r) -> r.onException(RowException.class)
                        .handled(true)
                        .end()
                        .to(A)),
                is(ONCE, (b, r) -> r.onException(Exception.class)
                        .maximumRedeliveries(3)
                        .handled(false)
                        .to("file:x")
                        .end()
                        .to(A)),
                is(ONCE, (b, r) -> r.errorHandler(b.deadLetterChannel(LETTERS)).to(A + "&errorScope=batch")),
                is(ONCE, (b, r) -> r.errorHandler(b.noErrorHandler()).to(A)),
                is(ONCE, (b, r) -> r.doTry().to(A).doCatch(RowException.class).log("bad")),
                is(ONCE, (b, r) -> r.doTry().to(A).doCatch(Exception.class).to(LETTERS)),
                is(
                        ONCE,
                        (b, r) -> r.doTry().to(A).doCatch(Exception.class).throwException(new IllegalStateException())),
                is(ONCE, (b, r) -> r.circuitBreaker().to(A).onFallback().to(LETTERS)),
                is(LOST, (b, r) -> r.onException(Exception.class)
                        .handled(true)
                        .log("x")
                        .end()
                        .to(A)),
                is(LOST, (b, r) -> r.onException(Exception.class)
                        .continued(true)
                        .end()
                        .to(A)),
                is(LOST, (b, r) -> r.onException(RowException.class)
                        .handled(true)
                        .end()
                        .to(A + "&errorScope=batch")),
                is(LOST, (b, r) -> r.errorHandler(b.deadLetterChannel("log:x")).to(A)),
                is(LOST, (b, r) -> r.doTry().to(A).doCatch(Exception.class).log("x")),
                is(LOST, (b, r) -> r.doTry()
                        .to(A)
                        .doCatch(Exception.class)
                        .filter(b.header("x"))
                        .to(LETTERS)),
                is(LOST, (b, r) -> r.circuitBreaker().to(A).onFallback().log("x")),
                is(LOST, (b, r) -> {
                    b.getContext().getRegistry().bind("mine", b.deadLetterChannel("log:x"));
                    r.errorHandler("mine").to(A);
                }),
                is(LOST, (b, r) -> {
                    r.to("direct:w");
                    b.from("direct:w")
                            .onException(Exception.class)
                            .handled(true)
                            .end()
                            .to(A);
                }),
                is("At least once, because pipeline-dead-letter:o is not", (b, r) -> r.onException(RowException.class)
                        .handled(true)
                        .to("pipeline-dead-letter:o?file=x")
                        .end()
                        .to(A)));
    }

    @ParameterizedTest
    @MethodSource({"patterns", "doubts", "handlers"})
    void aRouteGetsItsVerdict(String verdict, Steps steps) throws Exception {
        try (CamelContext context = context()) {
            RouteBuilder.addRoutes(context, b -> steps.accept(b, b.from(READ)));

            assertThat(verdict(context)).startsWith(verdict);
        }
    }

    @Test
    void aRowPolicyIsUnderstoodAndAnInterceptorIsNot() throws Exception {
        try (CamelContext context = context()) {
            context.addRoutesConfigurations(RowPolicy.skipAlways().forContext());
            RouteBuilder.addRoutes(context, b -> b.from(READ).to(A));
            assertThat(verdict(context)).startsWith(ONCE);

            RouteBuilder.addRoutes(context, b -> {
                b.interceptSendToEndpoint("pipeline:*")
                        .skipSendToOriginalEndpoint()
                        .log("x");
                b.from("timer:x").to(A);
            });
            assertThat(verdict(context)).startsWith("Cannot tell, because an interceptor");
        }
    }

    @Test
    void sqlOnTheCheckpointsPlainDataSourceIsAWarningAndUnderTransactedAnError() throws Exception {
        assertThat(sqlFindings((b, r) -> r.to(A).to("jdbc:warehouse"))).containsExactly(Finding.Severity.WARNING);
        assertThat(sqlFindings((b, r) -> r.to(A).to(UPDATE + "#joined"))).isEmpty();
        assertThat(sqlFindings((b, r) -> {
                    r.transacted().to(A).to("direct:w");
                    b.from("direct:w").to(UPDATE + "#warehouse");
                }))
                .containsExactly(Finding.Severity.ERROR);
    }

    private static List<Finding.Severity> sqlFindings(Steps steps) throws Exception {
        try (CamelContext context = context()) {
            RouteBuilder.addRoutes(context, b -> steps.accept(b, b.from(READ)));
            return PipelineCheck.of(context).run().stream()
                    .filter(finding -> finding.remedy().contains("JoiningDataSource"))
                    .map(Finding::severity)
                    .toList();
        }
    }

    /** Its data sources have no URL, so a check that connected would fail. */
    private static CamelContext context() {
        CamelContext context = new DefaultCamelContext();
        JdbcDataSource warehouse = new JdbcDataSource();
        context.getRegistry().bind("warehouse", warehouse);
        context.getRegistry().bind("joined", new JoiningDataSource(warehouse));
        context.getRegistry().bind("elsewhere", new JoiningDataSource(new JdbcDataSource()));
        return context;
    }

    private static String verdict(CamelContext context) {
        return PipelineCheck.of(context).run().stream()
                .filter(finding -> finding.rule().equals("guarantee"))
                .findFirst()
                .orElseThrow()
                .message();
    }
}
