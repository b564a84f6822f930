package io.github.camelpipeline.patterns;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.camelpipeline.RowBatches;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.testing.Engine;
import org.apache.camel.ExchangePattern;
import org.apache.camel.model.RouteDefinition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Steps that stand beside a route's own: in interceptors, queues and beans, and the handlers of a replay. */
class SideStepsTest extends PatternTestSupport {
    SideStepsTest() {
        super(Engine.H2);
    }

    @Test
    void aQueueThatRepliesIsWaitedFor() throws Exception {
        routes(r -> r.from("seda:q").to("log:x?level=OFF"));

        runOnce(r -> read(r).split(RowBatches.of(5))
                .to(ExchangePattern.InOut, "seda:q")
                .enrich("seda:q")
                .to(B));

        assertThat(ids("b")).isEqualTo(range(1, 1000));
    }

    @Test
    void anInterceptorsSplitCannotDropAFailure() {
        assertThat(failureOf(() -> runOnce(r -> {
                    r.interceptSendToEndpoint("log:*")
                            .split(RowBatches.of(10), new RowBatches())
                            .process(failOnceAt(153))
                            .to(A);
                    read(r).to("log:x?level=OFF");
                })))
                .contains("once at 153");
        assertThat(ids("a")).isEqualTo(range(1, 100));
    }

    @Test
    void anInterceptorsTryIsUndone() throws Exception {
        routes(r -> r.from("direct:w").errorHandler(r.noErrorHandler()).to(A).process(failOnceAt(153)));

        runOnce(r -> {
            r.errorHandler(r.defaultErrorHandler().maximumRedeliveries(1).redeliveryDelay(0));
            r.interceptSendToEndpoint("log:*").to("direct:w");
            read(r).to("log:x?level=OFF");
        });

        assertThat(ids("a")).isEqualTo(range(1, 1000));
    }

    @Test
    void aWriteIsRepeatedWithTheInterceptorThatFollowsIt() throws Exception {
        routes(r -> r.from("direct:after").errorHandler(r.noErrorHandler()).process(failOnceAt(153)));

        runOnce(r -> {
            r.errorHandler(r.defaultErrorHandler().maximumRedeliveries(1).redeliveryDelay(0));
            r.interceptSendToEndpoint("pipeline:a*").afterUri("direct:after").to("log:x?level=OFF");
            read(r).to(A);
        });

        assertThat(ids("a")).isEqualTo(range(1, 1000));
    }

    @Test
    void aCatchWithinInterceptGetsEachBadRow() throws Exception {
        spoilTwoRows();

        runOnce(r -> {
            r.intercept().doTry().to(A).doCatch(RowException.class).to(LETTERS);
            read(r).to("log:x?level=OFF");
        });

        assertThat(ids("a")).isEqualTo(allBut(150, 420));
        assertThat(letterCount()).isEqualTo(2);
    }

    @Test
    void aBeanMayCopeWithTheFailureOfACopy() throws Exception {
        routes(r -> r.from("direct:optional").throwException(new IllegalStateException("no")));

        runOnce(r -> read(r).process(exchange -> template.send("direct:optional", exchange.copy()))
                .to(A));

        assertThat(ids("a")).isEqualTo(range(1, 1000));
    }

    @Test
    void aPartThatStopsDoesNotEndTheRouteForTheOthers() throws Exception {
        runOnce(r -> read(r).split(RowBatches.of(10), new RowBatches())
                .filter(exchange -> has(exchange, 101))
                .stop()
                .end()
                .end()
                .to(B));

        assertThat(ids("b")).isEqualTo(range(1, 1000));
    }

    @ParameterizedTest
    @ValueSource(strings = {"row", "catch", "fallback", "continued"})
    void aReplayKeepsALetterThatAHandlerLetsGo(String handler) throws Exception {
        send(LETTERS, row("id", 1, "v", "bad"));
        routes(r -> r.from("direct:w")
                .errorHandler(r.noErrorHandler())
                .throwException(new IllegalStateException("no"))
                .to(B));

        catchThrowable(() -> runOnce(r -> {
            r.onException(IllegalStateException.class).continued(true);
            RouteDefinition replay = r.from(LETTERS).routeId("copy");
            switch (handler) {
                case "row" -> replay.doTry().to(A).doCatch(RowException.class).log("still bad");
                case "catch" ->
                    replay.doTry().to("direct:w").doCatch(Exception.class).log("no");
                case "fallback" ->
                    replay.circuitBreaker().to("direct:w").onFallback().log("no");
                default -> replay.to("direct:w");
            }
        }));

        assertThat(runOnce(r -> r.from(LETTERS).routeId("copy").to(B))).isEqualTo(1);
    }
}
