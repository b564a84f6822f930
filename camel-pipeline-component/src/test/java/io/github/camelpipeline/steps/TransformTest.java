package io.github.camelpipeline.steps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.PipelineConstants;
import io.github.camelpipeline.PipelineState;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.dsl.Steps;
import io.github.camelpipeline.options.WhenFull;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.camel.Message;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransformTest extends StepTestSupport {
    record Line(int unitPrice, long count) {}

    record Total(long total) {}

    @Test
    void aFunctionWorksOnRecordsAndItsFailuresCostTheirRows() throws Exception {
        Rows rows = run(
                Steps.transform("total")
                        .function(
                                Line.class,
                                line -> line.count() == 0
                                        ? null
                                        : new Total(Math.multiplyExact(line.count(), line.unitPrice()))),
                List.of(
                        row("UNIT_PRICE", 2, "count", Long.MAX_VALUE),
                        row("UNIT_PRICE", 2, "count", 0),
                        row("UNIT_PRICE", "2", "count", 3),
                        row("UNIT_PRICE", null, "count", 3)));

        assertThat(rows).containsExactly(row("total", 6L));
        assertThat(rows.origin(0).line()).isEqualTo(3);
        assertThat(bad.stream().map(failure -> failure.getCause().getClass().getSimpleName()))
                .containsExactly("ArithmeticException", "ConversionException");
    }

    @Test
    void expressionsSetFilterAndRequire() throws Exception {
        Rows rows = run(
                "pipeline-transform:t?set.label=n${body[n]}&filter=${body[n]} > 0&require=${body[label]} != 'n2'&select=label,n&rename.n=id",
                numbered(4));

        assertThat(rows).containsExactly(row("label", "n1", "id", 1), row("label", "n3", "id", 3));
        assertThat(bad)
                .singleElement()
                .extracting(RowException::getMessage)
                .asString()
                .contains("row 3", "does not meet");
        assertThat(failureOf(() -> run("pipeline-transform:t?filter=${body[nn]} > 0", numbered(1))))
                .contains("did you mean n?");
    }

    @Test
    void aDeleteWithOnlyItsKeyPassesAndIsRenamed() throws Exception {
        Rows rows = run(
                Steps.transform("t")
                        .function(row -> Map.of("id", row.get("id"), "w", row.get("v"), "x", 1))
                        .rename("id", "key")
                        .drop("x")
                        .select("id", "w"),
                insertAndDelete());

        assertThat(rows).containsExactly(row("key", " 1", "w", "5"), row("key", " 2"));
        assertThat(rows.kind(1)).isEqualTo(RowKind.DELETE);
    }

    private static void reach(CountDownLatch latch) {
        await().pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(5)).until(() -> latch.getCount() == 0);
    }

    @Test
    void threadsWorkAtOnceShareStateAndKeepTheOrder() throws Exception {
        PipelineState state = context.getRegistry().lookupByNameAndType(PipelineState.NAME, PipelineState.class);
        CountDownLatch together = new CountDownLatch(4);

        Rows rows = run(
                Steps.transform("t").parallelism(4).queue(2, WhenFull.BLOCK).function(row -> {
                    together.countDown();
                    if ((int) row.get("n") < 4) {
                        reach(together);
                    }
                    state.increment("rows");
                    state.update("sum", Integer.class, 0, sum -> sum + (int) row.get("n"));
                    return row;
                }),
                numbered(2000));

        assertThat(rows).isEqualTo(numbered(2000));
        assertThat(state.count("rows")).isEqualTo(2000);
        assertThat(state.get("sum", Integer.class)).contains(1_999_000);
    }

    @Test
    void withoutOrderASlowRowIsOvertaken() throws Exception {
        CountDownLatch others = new CountDownLatch(2);

        Rows rows = run(
                Steps.transform("t").parallelism(2).unordered().function(row -> {
                    if (row.get("n").equals(0)) {
                        reach(others);
                    }
                    others.countDown();
                    return row;
                }),
                numbered(3));

        assertThat(column(rows, "n")).startsWith(1).containsExactlyInAnyOrder(0, 1, 2);
    }

    @ParameterizedTest
    @CsvSource({"DROP_OLDEST, 99, 50", "DROP_NEWEST, 0, 99"})
    void aFullQueueDropsAndCounts(WhenFull policy, int kept, int dropped) throws Exception {
        Thread sender = Thread.currentThread();
        String start = through(Steps.transform("t").queue(2, policy).function(row -> {
            // It waits only once it has offered every row.
            await().pollDelay(Duration.ZERO).until(() -> Stream.of(sender.getStackTrace())
                    .anyMatch(frame -> frame.getMethodName().matches("awaitNanos|awaitDone")));
            return row;
        }));

        Message result = send(start, numbered(100));

        Rows rows = result.getBody(Rows.class);
        assertThat(column(rows, "n")).contains(kept).doesNotContain(dropped).hasSizeBetween(2, 3);
        assertThat(result.getHeader(PipelineConstants.DROPPED)).isEqualTo(100 - rows.size());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '"',
            value = {
                "${body[n]} > 0; 0.50,1.00,1.5,10.25",
                "${body[n]} == 1; 1.00",
                "${body[n]} <= 0.5; -0.5,0.50",
                "${body[n]} < 0; -0.5",
                "${body[n]} range '0..1'; 0.50,1.00",
                "${body[n]} > 0 && ${body[n]} < 1.5 || ${body[n]} > 9; 0.50,1.00,10.25"
            })
    void numbersAreComparedExactly(String filter, String kept) throws Exception {
        for (Function<String, Object> type : List.<Function<String, Object>>of(BigDecimal::new, text -> text)) {
            Rows rows = Rows.of(Stream.of("-0.5", "0.50", "1.00", "1.5", "10.25")
                    .map(n -> row("n", type.apply(n)))
                    .toList());

            assertThat(column(run("pipeline-transform:t?filter=RAW(" + filter + ")", rows), "n"))
                    .map(Object::toString)
                    .containsExactly(kept.split(","));
        }
    }

    @Test
    void textThatIsNoNumberIsABadRowRatherThanFiltered() throws Exception {
        assertThat(run("pipeline-transform:t?filter=${body[n]} > 0", Rows.of(List.of(row("n", "1,5"), row("n", "2")))))
                .containsExactly(row("n", "2"));
        assertThat(bad)
                .singleElement()
                .extracting(RowException::getMessage)
                .asString()
                .contains("not a plain number");
    }

    @Test
    void aTimeoutIsAnOutageUnlessItIsToBeABadRow() throws Exception {
        context.getRegistry().bind("slow", (Function<Object, Object>) row -> new CompletableFuture<>());

        assertThatThrownBy(() -> run("pipeline-transform:t?function=#slow&timeout=1ms", numbered(1)))
                .isInstanceOf(OutageException.class);
        assertThat(run("pipeline-transform:t?function=#slow&timeout=1ms&timeoutIsBadRow=true", numbered(1)))
                .isEmpty();
        assertThat(bad).singleElement().satisfies(failure -> assertThat(failure)
                .hasRootCauseInstanceOf(TimeoutException.class));
    }
}
