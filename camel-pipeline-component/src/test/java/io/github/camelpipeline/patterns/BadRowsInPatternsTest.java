package io.github.camelpipeline.patterns;

import static org.apache.camel.builder.Builder.constant;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.RowBatches;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.Expression;
import org.apache.camel.Predicate;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.support.ExpressionAdapter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A bad row costs one row, whichever pattern calls the step. */
class BadRowsInPatternsTest extends PatternTestSupport {
    BadRowsInPatternsTest() {
        super(Engine.H2);
    }

    @BeforeEach
    void spoil() {
        spoilTwoRows();
    }

    private static Arguments pattern(String name, Consumer<ProcessorDefinition<?>> steps) {
        return Arguments.of(Named.of(name, steps));
    }

    static Stream<Arguments> patterns() {
        return Stream.of(
                pattern("multicast", route -> route.multicast().to(A, B)),
                pattern("parallel multicast", route -> route.multicast()
                        .parallelProcessing()
                        .stopOnException()
                        .to(A, B)),
                pattern(
                        "shared unit of work",
                        route -> route.multicast().shareUnitOfWork().to(A, B)),
                pattern("recipientList", route -> route.recipientList(constant(A + "," + B))),
                pattern("routingSlip", route -> route.routingSlip(constant(B + "," + A))),
                pattern("dynamicRouter", route -> route.dynamicRouter(once(A))),
                pattern("enrich", route -> route.enrich(A)),
                pattern("toD", route -> route.toD(A)),
                pattern(
                        "failover",
                        route -> route.loadBalance().failover(1, false, false).to(A, B)),
                pattern(
                        "doTry",
                        route -> route.doTry().to(A).doCatch(IOException.class).log("never")),
                pattern(
                        "circuitBreaker",
                        route -> route.circuitBreaker().to(A).onFallback().log("never")),
                pattern("sub-route", route -> route.recipientList(constant("direct:bare"))
                        .parallelProcessing()),
                pattern(
                        "no properties",
                        route -> route.removeProperties("*").threads().to(A)),
                pattern("nested", route -> route.split(RowBatches.of(7), new RowBatches())
                        .parallelProcessing()
                        .multicast()
                        .to(B)
                        .enrich("direct:bare")));
    }

    private static Expression once(String uri) {
        return new ExpressionAdapter() {
            @Override
            public Object evaluate(Exchange exchange) {
                return exchange.getProperty(Exchange.SLIP_ENDPOINT) == null ? uri : null;
            }
        };
    }

    private void addBareRoute() throws Exception {
        routes(r -> r.from("direct:bare").errorHandler(r.noErrorHandler()).to(A));
    }

    @ParameterizedTest
    @MethodSource("patterns")
    void inAReadersBatch(Consumer<ProcessorDefinition<?>> pattern) throws Exception {
        addBareRoute();

        runOnce(r -> {
            letters(r);
            pattern.accept(read(r));
        });

        assertThat(ids("a")).isEqualTo(allBut(150, 420));
        assertThat(letterCount()).isEqualTo(2);
    }

    @ParameterizedTest
    @MethodSource("patterns")
    void withinThePolicy(Consumer<ProcessorDefinition<?>> pattern) throws Exception {
        addBareRoute();
        routes(r -> {
            r.onException(RowException.class).handled(true);
            pattern.accept(r.from("direct:in").policy("pipelineTransaction"));
        });

        send("direct:in", Rows.of(List.of(row("id", 1, "v", "x"), row("id", 2, "v", "bad"), row("id", 3, "v", "x"))));

        assertThat(ids("a")).containsExactly(1L, 3L);
    }

    @Test
    void outsideAnyBatchToo() throws Exception {
        routes(r -> {
            letters(r);
            r.from("direct:in").multicast().to(A, B);
        });

        send("direct:in", List.of(row("id", 1, "v", "x"), row("id", 2, "v", "bad")));

        assertThat(ids("a")).containsExactly(1L);
        assertThat(letterCount()).isEqualTo(1);
    }

    @Test
    void aStepsBadRowGoesAloneToo() throws Exception {
        runOnce(r -> {
            letters(r);
            read(r).multicast().to("direct:none").to(B);
            r.from("direct:none")
                    .errorHandler(r.noErrorHandler())
                    .routingSlip(constant("pipeline-transform:t?require=#sound," + A));
            context.getRegistry().bind("sound", (Predicate)
                    row -> !row.getMessage().getBody(Map.class).containsValue("bad"));
        });

        assertThat(ids("a")).isEqualTo(allBut(150, 420));
        assertThat(letterCount()).isEqualTo(2);
    }

    @Test
    void aCatchGetsEachBadRowAlone() throws Exception {
        runOnce(r -> read(r).doTry()
                .to(A)
                .to(B)
                .doCatch(IOException.class)
                .log("never")
                .doCatch(Exception.class)
                .to(LETTERS));

        assertThat(ids("a")).isEqualTo(allBut(150, 420));
        assertThat(ids("b")).isEqualTo(allBut(150, 420));
        assertThat(letterCount()).isEqualTo(2);
    }

    @Test
    void aCatchAroundASubRouteGetsWhatThatDoesNotHandle() throws Exception {
        routes(r -> r.from("direct:w").split(r.body()).to(A));

        runOnce(r -> read(r).doTry().to("direct:w").doCatch(RowException.class).to(LETTERS));

        assertThat(ids("a")).isEqualTo(allBut(150, 420));
        assertThat(letterCount()).isEqualTo(2);
    }

    @Test
    void theOnlyRowInADoTryLeavesTheBlockAsAnyFailureDoes() throws Exception {
        AtomicInteger after = new AtomicInteger();

        runOnce(r -> read(r).split(r.body())
                .doTry()
                .to(A)
                .process(exchange -> after.incrementAndGet())
                .doCatch(RowException.class)
                .to(LETTERS));

        assertThat(after).hasValue(998);
        assertThat(letterCount()).isEqualTo(2);
    }

    @Test
    void aFallbackGetsEachBadRowAloneIfNoHandlerDoes() throws Exception {
        runOnce(r -> read(r).circuitBreaker().to(A).onFallback().to(B));

        assertThat(ids("a")).isEqualTo(allBut(150, 420));
        assertThat(ids("b")).containsExactly(150L, 420L);
    }

    @Test
    void aRowThatNobodyTakesFailsTheBatchAndDoesNotFailOver() {
        assertThat(failureOf(() -> runOnce(r -> read(r).loadBalance().failover().to(A, "mock:other"))))
                .contains("bad row");

        assertThat(ids("a")).isEqualTo(range(1, 100));
    }

    @Test
    void aFilesMalformedLineGoesAloneWithinMulticast() throws Exception {
        routes(r -> {
            letters(r);
            r.from("direct:in")
                    .policy("pipelineTransaction")
                    .multicast()
                    .pipeline()
                    .unmarshal("pipelineCsv")
                    .split(r.body())
                    .streaming()
                    .to(B);
        });

        send("direct:in", "id,v\n1,x\n2,y,z\n3,x\n4,x\n");

        assertThat(ids("b")).containsExactly(1L, 3L, 4L);
        assertThat(letterCount()).isEqualTo(1);
    }
}
