package io.github.camelpipeline.patterns;

import static org.apache.camel.builder.Builder.constant;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.RowBatches;
import io.github.camelpipeline.testing.Engine;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.camel.AggregationStrategy;
import org.apache.camel.Processor;
import org.apache.camel.builder.AggregationStrategies;
import org.apache.camel.model.MulticastDefinition;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.spi.IdempotentRepository;
import org.apache.camel.support.processor.idempotent.MemoryIdempotentRepository;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A batch does not commit past rows that a pattern has let fall. */
class DroppedFailuresTest extends PatternTestSupport {
    private static final AggregationStrategy FORGIVING = (earlier, next) -> {
        next.setException(null);
        return next;
    };

    DroppedFailuresTest() {
        super(Engine.H2);
    }

    private static Arguments pattern(String name, Consumer<ProcessorDefinition<?>> steps) {
        return Arguments.of(Named.of(name, steps));
    }

    static Stream<Arguments> droppers() {
        return Stream.of(
                pattern("RowBatches", route -> route.split(RowBatches.of(2), new RowBatches())
                        .to("direct:w")),
                pattern("groupedBody", route -> route.split(RowBatches.of(2), AggregationStrategies.groupedBody())
                        .to("direct:w")),
                pattern("multicast", route -> route.multicast(FORGIVING).to("direct:w", "log:x?level=OFF")),
                pattern("shared unit of work", route -> route.split(RowBatches.of(2), FORGIVING)
                        .shareUnitOfWork()
                        .to("direct:w")),
                pattern("recipientList", route -> route.recipientList(constant("direct:w"))
                        .aggregationStrategy(FORGIVING)),
                pattern("enrich", route -> route.enrich("direct:w", (original, result) -> original, true)),
                pattern("within doTry", route -> route.doTry()
                        .split(RowBatches.of(2), FORGIVING)
                        .to("direct:w")
                        .end()
                        .endDoTry()
                        .doCatch(IOException.class)
                        .log("never")));
    }

    @ParameterizedTest
    @MethodSource("droppers")
    void anException(Consumer<ProcessorDefinition<?>> pattern) throws Exception {
        routes(r -> r.from("direct:w").process(failOnceAt(153)).to(A));

        assertThat(failureOf(() -> runOnce(r -> pattern.accept(read(r))))).contains("once at 153");
        assertThat(ids("a")).isEqualTo(range(1, 100));
    }

    @ParameterizedTest
    @MethodSource("droppers")
    void aBadRow(Consumer<ProcessorDefinition<?>> pattern) throws Exception {
        spoilTwoRows();
        routes(r -> r.from("direct:w").to(A));

        assertThat(failureOf(() -> runOnce(r -> pattern.accept(read(r))))).contains("bad row");
        assertThat(ids("a")).isEqualTo(range(1, 100));
    }

    @ParameterizedTest
    @MethodSource("droppers")
    void anOutageIsWaitedOut(Consumer<ProcessorDefinition<?>> pattern) throws Exception {
        AtomicBoolean away = new AtomicBoolean(true);
        routes(r -> r.from("direct:w")
                .filter(exchange -> has(exchange, 153) && away.getAndSet(false))
                .throwException(new SQLException("The line is down", "08006"))
                .end()
                .to(A));

        runOnce(r -> pattern.accept(read(r)));

        assertThat(away).isFalse();
        assertThat(ids("a")).isEqualTo(range(1, 1000));
    }

    @Test
    void aPartThatIsMarkedForRollback() {
        assertThat(failureOf(() -> runOnce(r -> read(r).split(RowBatches.of(10))
                        .filter(exchange -> has(exchange, 153))
                        .markRollbackOnly()
                        .end()
                        .to(A))))
                .contains("rollback");
        assertThat(ids("a")).isEqualTo(range(1, 100));
    }

    @Test
    void branchesThatOutliveAFailedSplitWriteNothing() throws Exception {
        CountDownLatch rolledBack = new CountDownLatch(1);
        CountDownLatch slow = new CountDownLatch(1);
        Processor failure = failOnceAt(101);
        Routes route = r -> read(r).split(RowBatches.of(50))
                .parallelProcessing()
                .stopOnException()
                .process(exchange -> {
                    if (has(exchange, 151)) {
                        slow.countDown();
                        rolledBack.await();
                    } else if (has(exchange, 101)) {
                        slow.await();
                    }
                })
                .process(failure)
                .to(A);
        routes(route);
        await().atMost(Duration.ofMinutes(1)).until(() -> log.text().contains("has failed, and stops"));
        rolledBack.countDown();
        awaitQuiet();
        remove("copy");
        assertThat(ids("a")).isEqualTo(range(1, 100));

        runOnce(route);

        assertThat(ids("a")).isEqualTo(range(1, 1000));
    }

    @Test
    void aTimeoutThatAbandonsABranch() throws Exception {
        routes(r -> r.from("direct:slow").delay(600).syncDelayed().to(A));

        assertThat(failureOf(() -> runOnce(r ->
                        read(r).multicast().parallelProcessing().timeout(50).to("direct:slow", B))))
                .contains("raise or remove its timeout");

        awaitQuiet();
        assertThat(target.count("a") + target.count("b")).isZero();
    }

    @Test
    void aCircuitBreakersTimeoutAbandonsNoWriter() throws Exception {
        routes(r -> r.from("direct:slow").delay(1500).syncDelayed().to(A));

        assertThat(failureOf(() -> runOnce(r -> read(r).circuitBreaker()
                        .resilience4jConfiguration()
                        .timeoutEnabled(true)
                        .timeoutDuration(500)
                        .end()
                        .to("direct:slow")
                        .onFallback()
                        .log("slow"))))
                .contains("raise or remove its timeout");

        awaitQuiet();
        assertThat(target.count("a")).isZero();
    }

    @Test
    void anOpenCircuitWithoutAFallback() throws Exception {
        AtomicBoolean away = new AtomicBoolean(true);

        assertThat(failureOf(() -> runOnce(r -> read(r).circuitBreaker()
                        .resilience4jConfiguration()
                        .minimumNumberOfCalls(1)
                        .slidingWindowSize(1)
                        .end()
                        .process(exchange -> {
                            if (away.getAndSet(false)) {
                                throw new SQLException("The line is down", "08006");
                            }
                        })
                        .to(A))))
                .contains("is open and has skipped its rows");
    }

    @Test
    void stopOnExceptionAfterAHandledPart() {
        assertThat(failureOf(() -> runOnce(r -> {
                    r.errorHandler(r.deadLetterChannel(LETTERS));
                    read(r).split(RowBatches.of(10))
                            .stopOnException()
                            .process(failOnceAt(153))
                            .to(A);
                })))
                .contains("never sent the others");
        assertThat(ids("a")).isEqualTo(range(1, 100));
        assertThat(letterCount()).isZero();
    }

    @Test
    void aHandledPartDoesNotEndTheRouteForTheOthers() throws Exception {
        runOnce(r -> {
            r.errorHandler(r.deadLetterChannel(LETTERS));
            read(r).split(RowBatches.of(10), new RowBatches())
                    .process(failOnceAt(101))
                    .to(A)
                    .end()
                    .to(B);
        });

        assertThat(target.count("a")).isEqualTo(990);
        assertThat(letterCount()).isEqualTo(10);
        assertThat(ids("b")).isEqualTo(range(1, 1000));
    }

    @Test
    void aCatchAroundASplitIsNotGivenAnotherPartsRows() {
        assertThat(failureOf(() -> runOnce(r -> read(r).doTry()
                        .split(RowBatches.of(10), AggregationStrategies.useLatest())
                        .process(failOnceAt(153))
                        .to(A)
                        .end()
                        .endDoTry()
                        .doCatch(Exception.class)
                        .to(LETTERS))))
                .contains("once at 153");
        assertThat(letterCount()).isZero();
    }

    @Test
    void aQueueWritesNothingOfABatchThatRolledBack() throws Exception {
        routes(r -> r.from("seda:later").routeId("later").autoStartup(false).to(A));
        failureOf(() -> runOnce(r -> read(r).to("seda:later").process(failOnceAt(153))));

        context.getRouteController().startRoute("later");

        await().until(() -> log.text().contains("These rows come too late"));
        assertThat(ids("a")).isEqualTo(range(1, 100));
    }

    @Test
    void anIdempotentConsumerForgetsTheKeysOfABatchThatRolledBack() throws Exception {
        IdempotentRepository seen = MemoryIdempotentRepository.memoryIdempotentRepository(5000);
        Processor failure = failOnceAt(153);
        routes(r -> r.from("direct:once")
                .idempotentConsumer(r.simple("${body[ID]}"), seen)
                .to(A));
        Routes route = r -> read(r).split(r.body()).to("direct:once").end().process(failure);

        failureOf(() -> runOnce(route));
        runOnce(route);

        assertThat(ids("a")).isEqualTo(range(1, 1000));
    }

    @Test
    void thePolicyRollsBackWhatAStrategyHides() throws Exception {
        routes(r -> r.from("direct:in")
                .policy("pipelineTransaction")
                .split(r.body(), FORGIVING)
                .process(failOnceAt(2))
                .to(A));

        assertThat(failureOf(() -> send("direct:in", List.of(row("id", 1), row("id", 2)))))
                .contains("once at 2");
        assertThat(ids("a")).isEmpty();
    }

    @Test
    void noHandlerTakesRowsBecauseParallelBranchesMixedUpTheirRoutes() throws Exception {
        CountDownLatch bothBegun = new CountDownLatch(1);
        CountDownLatch inOtherRoute = new CountDownLatch(1);
        CountDownLatch mayReturn = new CountDownLatch(1);
        routes(r -> r.from("direct:other").process(exchange -> {
            inOtherRoute.countDown();
            mayReturn.await();
        }));

        String failure = failureOf(() -> runOnce(r -> {
            r.onException(Exception.class).handled(true).log("skipped");
            MulticastDefinition branches = read(r).multicast((earlier, ended) -> {
                mayReturn.countDown();
                return earlier == null ? ended : earlier;
            });
            branches.parallelProcessing().streaming().shareUnitOfWork();
            branches.pipeline().process(exchange -> bothBegun.await()).to("direct:other");
            branches.pipeline()
                    .process(exchange -> {
                        bothBegun.countDown();
                        inOtherRoute.await();
                    })
                    .multicast()
                    .to(A, B);
        }));

        assertThat(failure).containsIgnoringCase("remove shareUnitOfWork or parallelProcessing");
        assertThat(ids("a")).isEmpty();
    }
}
