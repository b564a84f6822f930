package io.github.camelpipeline.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.RowException;
import io.github.camelpipeline.dsl.Steps;
import io.github.camelpipeline.internal.batch.RowStep;
import io.github.camelpipeline.internal.step.Cleansing;
import io.github.camelpipeline.internal.step.ColumnStep;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CleanseTest extends StepTestSupport {
    private static Object cleansed(String operations, Object value, ValueType type) {
        Rows rows = Rows.builder(List.of(new Column("v", type)))
                .add(new Object[] {value})
                .build();
        RowStep.Outcome outcome = new ColumnStep(
                        Map.of("v", operations), new Cleansing(ZoneId.of("Europe/Berlin"))::compile)
                .apply(rows, 1);
        assertThat(outcome.failures()).isEmpty();
        return outcome.rows().value(0, 0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            textBlock =
                    """
            trim | " hello " | hello
            trim | "\u00A0\uFEFFa b\u3000" | a b
            trimStart | " hello " | "hello "
            trimEnd | " hello " | " hello"
            collapseWhitespace | "hello \t\u00A0 world" | hello world
            removeWhitespace | hello world | helloworld
            toLower | HellO İ | hello i̇
            toUpper | hello straße | HELLO STRASSE
            toTitleCase | hello world | Hello World
            toTitleCase | ÉCOLE don't ΩΣ | École Don't Ως
            toCamelCase | hello_world | helloWorld
            toPascalCase | hello_world | HelloWorld
            toKebabCase | helloWorld | hello-world
            toKebabCase | HTTPCode überÄrger | http-code-über-ärger
            removeSpecialCharacters | hello@world! | helloworld
            removeSpecialCharacters | 漢 é❤️😀हिंदी | 漢éहिंदी
            removeDigits | hello123٣ | hello
            removeNonAscii | café | caf
            removeNonAscii | cafe\u0301 | caf
            truncate(5) | hello world | hello
            truncate(2) | 😀😀😀 | 😀😀
            truncate(3) | a👨‍👩‍👧 | a
            ensurePrefix('hello ') | world | hello world
            ensurePrefix(he) | hello | hello
            ensureSuffix(' world') | hello | hello world
            replace(e,a) | hello | hallo
            replace(',', '''') | a,b | a'b
            stripDiacritics | café がй | cafe がй
            defaultIfNullOrWhitespace(N/A) | "" | N/A
            trim,toLower,defaultIfNullOrWhitespace(no-email@example.com) | | no-email@example.com
            trim,toLower,removeSpecialCharacters | " Ann.Lee " | annlee
            trim | |
            """)
    void text(String operations, String value, String expected) {
        assertThat(cleansed(operations, value, ValueType.TEXT)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            DOUBLE  | round(2) | 3.14159 | 3.14
            DOUBLE  | round(2) | 2.675 | 2.68
            DECIMAL | round(0,halfEven) | 2.5 | 2
            DOUBLE  | floor | 3.9 | 3.0
            DOUBLE  | ceiling | 3.1 | 4.0
            INTEGER | clamp(0,100) | 150 | 100
            INTEGER | clamp(0,100) | |
            DOUBLE  | clamp(0,100) | Infinity | 100
            DOUBLE  | round(1) | NaN | NaN
            DECIMAL | min(0.01) | 0 | 0.01
            LONG    | max(10000) | 10001 | 10000
            DOUBLE  | absoluteValue | -5.5 | 5.5
            DECIMAL | scale(2.5) | 10 | 25.0
            INTEGER | defaultIfNull(0) | | 0
            DOUBLE  | toZeroIfNegative | -5.5 | 0
            DATE_TIME | stripTime | 2025-01-15T14:30:45 | 2025-01-15T00:00
            DATE_TIME | truncate(hour) | 2025-01-15T14:30:45 | 2025-01-15T14:00
            DATE_TIME | roundToMinute | 2025-01-15T14:30:30 | 2025-01-15T14:31
            DATE_TIME | roundToMinute | |
            OFFSET_DATE_TIME | roundToHour | 2025-01-15T14:29:59+05:30 | 2025-01-15T14:00+05:30
            DATE_TIME | roundToDay | 2025-12-31T12:00 | 2026-01-01T00:00
            DATE | clamp(2020-01-01,2020-12-31) | 2025-01-15 | 2020-12-31
            DATE | clamp(now-P100Y,now+P100Y) | 2025-01-15 | 2025-01-15
            DATE_TIME | defaultIfMinValue(2000-01-01) | 0001-01-01T00:00 | 2000-01-01T00:00
            DATE_TIME | defaultIfMaxValue(2000-01-01) | 9999-12-31T23:59:59.9999999 | 2000-01-01T00:00
            DATE | defaultIfNull(2000-01-01) | | 2000-01-01
            OFFSET_DATE_TIME | toUtc | 2025-01-15T14:00+02:00 | 2025-01-15T12:00Z
            OFFSET_DATE_TIME | toLocal | 2025-07-15T12:00Z | 2025-07-15T14:00+02:00
            OFFSET_DATE_TIME | specifyKind(unspecified),toUtc | 2025-01-15T14:00+09:00 | 2025-01-15T13:00Z
            OFFSET_DATE_TIME | specifyKind(utc),toLocal(Asia/Tokyo) | 2025-01-15T14:00+02:00 | 2025-01-15T23:00+09:00
            JSON | removeNulls | [1,null,3] | [1,3]
            JSON | removeDuplicates | [1,2,1,3,1.0] | [1,2,3]
            JSON | removeEmpty | ["a","","b"] | ["a","b"]
            JSON | removeWhitespace | ["a"," ","b c"] | ["a","b c"]
            JSON | sort | [3,1,2.5] | [1,2.5,3]
            JSON | reverse | [1,2,3] | [3,2,1]
            JSON | take(3) | [1,2,3,4,5] | [1,2,3]
            JSON | skip(3) | [1,2,3,4,5] | [4,5]
            """)
    void numbersTimesAndListsKeepTheirType(ValueType type, String operations, String value, String expected) {
        assertThat(cleansed(operations, value == null ? null : Conversions.convert(value, type), type))
                .isEqualTo(expected == null ? null : Conversions.convert(expected, type));
    }

    @Test
    void aResultThatItsTypeCannotHoldIsNotCut() {
        assertThat(cleansed("absoluteValue", Integer.MIN_VALUE, ValueType.INTEGER))
                .isEqualTo(new BigDecimal("2147483648"));
        assertThat(cleansed("scale(0.5)", 3, ValueType.INTEGER)).isEqualTo(new BigDecimal("1.5"));
    }

    @Test
    void aValueOfTheWrongKindCostsItsRowAndTheOthersKeepTheirOrigin() throws Exception {
        Rows rows = run(
                "pipeline-cleanse:tidy?column.EMAIL=trim,toLower&column.EMAIL=truncate(3)",
                List.of(row("email", 5), row("email", " ANNA ")));

        assertThat(rows).containsExactly(row("email", "ann"));
        assertThat(rows.origin(0).values()).isEqualTo(row("email", " ANNA "));
        assertThat(bad)
                .singleElement()
                .extracting(RowException::getMessage)
                .asString()
                .contains("row 1 at tidy, column email");
    }

    @Test
    void aDeletesKeyIsCleansedAndNothingIsAddedToIt() throws Exception {
        Rows rows = run("pipeline-cleanse:tidy?column.id=trim&column.v=defaultIfNull(x)", insertAndDelete());

        assertThat(rows.get(1)).isEqualTo(row("id", "2"));
        assertThat(rows.kind(1)).isEqualTo(RowKind.DELETE);
    }

    @Test
    void unknownNamesAreRefusedWithTheNearest() {
        assertThat(failureOf(() -> run("pipeline-cleanse:tidy?column.emial=trim", row("id", 1, "email", "a"))))
                .contains("no column emial", "did you mean email?");
        assertThat(failureOf(() -> send("pipeline-cleanse:tidy?column.a=toLowr", row())))
                .contains("did you mean tolower?");
        assertThat(failureOf(() -> send("pipeline-cleanse:tidy?column.a=toLocal", row())))
                .contains("set zone");
        assertThat(failureOf(() -> send("pipeline-cleanse:tidy?column.a=truncate(5", row())))
                .contains("name(arguments)");
    }

    @Test
    void theBuilderNeedsNoEscaping() throws Exception {
        Rows rows = run(
                Steps.cleanse("tidy")
                        .text("a", text -> text.trim().replace("&", "',+)"))
                        .number("n", number -> number.clamp(0, 9.5).round(0))
                        .time("t", time -> time.truncate(ChronoUnit.DAYS).specifyKind(ZoneOffset.UTC))
                        .list("l", list -> list.removeNulls().sort()),
                row(
                        "a",
                        " x&y ",
                        "n",
                        20.0,
                        "t",
                        LocalDateTime.of(2025, 1, 2, 3, 4),
                        "l",
                        Arrays.asList("b", null, "a")));

        assertThat(rows)
                .containsExactly(row(
                        "a",
                        "x',+)y",
                        "n",
                        10.0,
                        "t",
                        OffsetDateTime.parse("2025-01-02T00:00Z"),
                        "l",
                        List.of("a", "b")));
    }
}
