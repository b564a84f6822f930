package io.github.camelpipeline.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.dsl.Steps;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.batch.RowStep;
import io.github.camelpipeline.internal.step.ColumnStep;
import io.github.camelpipeline.internal.step.Converting;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.rows.ConversionException;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.ValueType;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConvertTest extends StepTestSupport {
    enum Status {
        Pending,
        Shipped
    }

    private RowStep.Outcome converted(String conversion, Object value) {
        return new ColumnStep(Map.of("v", conversion), new Converting("", null, null)::compile)
                .apply(Rows.of(List.of(row("v", value))), 1);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            textBlock =
                    """
            int | TEXT | 42 | INTEGER | 42
            long | TEXT | 9223372036854775807 | LONG | 9223372036854775807
            double | TEXT | 42.5 | DOUBLE | 42.5
            double | TEXT | Infinity | DOUBLE | Infinity
            double('',de-DE) | TEXT | NaN | DOUBLE | NaN
            double('',de-DE) | TEXT | 42,5 | DOUBLE | 42.5
            decimal | TEXT | 42.50 | DECIMAL | 42.50
            decimal('',fr-FR) | TEXT | -1 234,50 | DECIMAL | -1234.50
            decimal(C,en-US) | TEXT | $1,042.50 | DECIMAL | 1042.50
            decimal(C,de-DE) | TEXT | 1.042,50 € | DECIMAL | 1042.50
            decimal('#,##0.00;(#)') | TEXT | (1,000.25) | DECIMAL | -1000.25
            int(D5) | TEXT | 00042 | INTEGER | 42
            dateTime | TEXT | 2025-01-15 14:30:00 | DATE_TIME | 2025-01-15T14:30
            dateTime(yyyy-MM-dd) | TEXT | 2025-01-15 | DATE_TIME | 2025-01-15T00:00
            dateTime(dd.MM.yy hh:mm) | TEXT | 15.01.75 14:30 | DATE_TIME | 1975-01-15T14:30
            date(d. MMMM yyyy,de-DE) | TEXT | 1. März 2025 | DATE | 2025-03-01
            dateTime(M/d/yyyy h:mm:ss.fff tt) | TEXT | 1/15/2025 2:30:00.250 PM | DATE_TIME | 2025-01-15T14:30:00.250
            boolean | TEXT | YES | BOOLEAN | true
            boolean | TEXT | off | BOOLEAN | false
            boolean(ja,nein) | TEXT | Nein | BOOLEAN | false
            enum(Red,Green) | TEXT | green | TEXT | Green
            string | INTEGER | 42 | TEXT | 42
            string(D5) | INTEGER | 42 | TEXT | 00042
            string(F2) | DOUBLE | 42.567 | TEXT | 42.57
            string(F2,de-DE) | DOUBLE | 42.567 | TEXT | 42,57
            string(C,en-US) | DECIMAL | 42.50 | TEXT | $42.50
            string(G,en-US) | DATE_TIME | 2025-01-15T14:30 | TEXT | 1/15/2025 2:30:00 PM
            string(yyyy-MM-dd HH:mm:ss) | DATE_TIME | 0001-01-01T00:00 | TEXT | 0001-01-01 00:00:00
            string | BOOLEAN | true | TEXT | true
            words(1,0) | BOOLEAN | false | TEXT | 0
            """)
    void bothWays(String conversion, ValueType from, String value, ValueType to, String expected) {
        RowStep.Outcome outcome = converted(conversion, Conversions.convert(value, from));

        assertThat(outcome.failures()).isEmpty();
        assertThat(outcome.rows().value(0, 0)).isEqualTo(Conversions.convert(expected, to));
        assertThat(outcome.rows().columns().get(0).type()).isEqualTo(to);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            textBlock =
                    """
            int | 42x
            int | 2147483648
            int | 1.5
            int | ""
            int |
            double | 1e999
            double | 1.5d
            decimal | 1,5
            decimal('',de-DE) | 1.5
            decimal(N2,en-US) | 1,2,3
            decimal(F2) | 1.5 kg
            date | 2025-02-31
            date(dd.MM.yyyy) | 31.02.2025
            date(dd.MM.yyyy) | 01.02.2025 x
            boolean | maybe
            exactEnum(Red,Green) | green
            """)
    void parsingIsStrict(String conversion, String text) {
        assertThat(converted(conversion, text).failures())
                .singleElement()
                .extracting(RowFailure::cause)
                .isInstanceOf(ConversionException.class);
    }

    @Test
    void theExceptionTellsTypesAndValueButItsMessageNoValue() throws Exception {
        Rows rows = run(
                "pipeline-convert:types?column.v=int,nullable",
                List.of(row("v", "secret"), row("v", " "), row("v", "7")));

        ConversionException cause = (ConversionException) bad.get(0).getCause();
        assertThat(List.of(cause.getSourceType(), cause.getTargetType(), cause.getValue()))
                .containsExactly(String.class, Integer.class, "secret");
        assertThat(bad.get(0).getMessage())
                .contains("cannot convert String to Integer")
                .doesNotContain("secret");
        assertThat(column(rows, "v")).containsExactly(null, 7);
    }

    @Test
    void enumsAndConvertersOfOnesOwn() throws Exception {
        Rows rows = run(
                Steps.convert("types")
                        .to("a", Status.class)
                        .to("b", String.class)
                        .with("c", String.class, String::length)
                        .to("d", Double.class, "", Locale.GERMANY)
                        .toWords("e", "yes", "no"),
                row("a", "pending", "b", Status.Shipped, "c", "hello", "d", "1,5", "e", true));

        assertThat(rows).containsExactly(row("a", Status.Pending, "b", "Shipped", "c", 5, "d", 1.5, "e", "yes"));
    }

    @Test
    void aRowThatARetryMendsRejoinsInItsPlace() throws Exception {
        routes(r -> {
            r.onException(ConversionException.class)
                    .maximumRedeliveries(1)
                    .redeliveryDelay(0)
                    .onRedelivery(exchange -> exchange.getMessage().setBody(row("v", "2")));
            r.from("direct:in").to("pipeline-convert:types?column.v=int");
        });

        assertThat(column(
                        send("direct:in", List.of(row("v", "1"), row("v", "two"), row("v", "3")))
                                .getBody(Rows.class),
                        "v"))
                .containsExactly(1, 2, 3);
    }
}
