package io.github.camelpipeline.internal.step;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.internal.value.time.DatePattern;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The columnSpec option: {@code Dob;date-time;yyyyMMdd}, {@code Age;integer}, {@code Height;decimal}, {@code Address;max-length;120}. */
public final class ColumnSpecs {
    /** A comma parts two specs only if another follows, since a pattern may hold one. */
    private static final Pattern BETWEEN = Pattern.compile("(?i)\\R|[,|](?=[^;,|\\n]+; *[a-z-]+ *(?:[;,|\\n]|$))");

    /** Turns one value, and counts it if it was cut. */
    @FunctionalInterface
    private interface Rule {
        Object apply(Object value, AtomicInteger cuts);
    }

    private record Spec(String column, Rule rule) {}

    private final List<Spec> specs = new ArrayList<>();

    /** With {@code formats}, as for a reader, a date's pattern also turns dates into text. */
    public ColumnSpecs(@Nullable String option, boolean formats) {
        BETWEEN.splitAsStream(option == null ? "" : option)
                .filter(spec -> !spec.isBlank())
                .forEach(spec -> specs.add(parse(spec, formats)));
    }

    public List<String> columns() {
        return specs.stream().map(Spec::column).toList();
    }

    /** Applies the specs for these rows' columns, but not those for which {@code skip} holds. */
    public Rows apply(
            Rows rows,
            java.util.function.Predicate<String> skip,
            Map<Integer, RowFailure> failures,
            AtomicInteger cuts) {
        Rows result = rows;
        for (Spec spec : specs) {
            Optional<Column> column = Names.match(spec.column(), rows.columns(), Column::name);
            if (column.isPresent() && !skip.test(spec.column())) {
                // SQLite gives some of its times as text, which is in ISO form and not in the spec's.
                ValueType type = column.get().type();
                boolean dated = TemporalAccessor.class.isAssignableFrom(type.javaType());
                result = ColumnValues.map(
                        result,
                        rows.columnIndex(column.get().name()),
                        value -> spec.rule()
                                .apply(
                                        dated && !(value instanceof Number) ? Conversions.convert(value, type) : value,
                                        cuts),
                        failures);
            }
        }
        return result;
    }

    private static Spec parse(String text, boolean formats) {
        List<String> parts =
                Arrays.stream(text.split(";", 3)).map(String::strip).toList();
        String detail = parts.size() > 2 ? parts.get(2) : "";
        try {
            return new Spec(
                    parts.get(0),
                    switch (parts.size() > 1 ? parts.get(1).toLowerCase(Locale.ROOT) : "") {
                        case "integer" -> (value, cuts) -> Conversions.convert(value, ValueType.LONG);
                        case "decimal" -> (value, cuts) -> Conversions.convert(value, ValueType.DECIMAL);
                        case "date-time" ->
                            detail.isEmpty()
                                    ? (value, cuts) -> value instanceof TemporalAccessor
                                            ? value
                                            : Conversions.convert(value, ValueType.DATE_TIME)
                                    : dateTime(new DatePattern(detail), formats);
                        case "epoch-seconds" -> sinceEpoch(0);
                        case "epoch-millis" -> sinceEpoch(3);
                        case "epoch-micros" -> sinceEpoch(6);
                        case "bits" -> (value, cuts) -> numberOfBits(Conversions.toText(value));
                        case "max-length" -> cutAt(Integer.parseUnsignedInt(detail));
                        default -> throw new IllegalArgumentException("unknown kind");
                    });
        } catch (IllegalArgumentException e) {
            throw new SetupException(
                    "Cannot read columnSpec " + text.strip()
                            + ": write NAME;integer, NAME;decimal, NAME;bits, NAME;date-time;PATTERN,"
                            + " NAME;epoch-seconds, NAME;epoch-millis, NAME;epoch-micros or NAME;max-length;NUMBER",
                    e);
        }
    }

    private static Rule dateTime(DatePattern pattern, boolean formats) {
        return (value, cuts) -> {
            if (value instanceof CharSequence || value instanceof Number) {
                return pattern.parse(Conversions.toText(value));
            }
            return formats && value instanceof TemporalAccessor time ? pattern.format(time) : value;
        };
    }

    /** Reads a count since 1970 in UTC, whose unit is a second with so many digits after the point. */
    private static Rule sinceEpoch(int digits) {
        return (value, cuts) -> {
            if (value instanceof TemporalAccessor) {
                return value;
            }
            BigDecimal seconds = ((BigDecimal) Conversions.convert(value, ValueType.DECIMAL)).movePointLeft(digits);
            try {
                BigDecimal[] parts = seconds.divideAndRemainder(BigDecimal.ONE);
                return Instant.ofEpochSecond(
                                parts[0].longValueExact(),
                                parts[1].movePointRight(9).longValueExact())
                        .atOffset(ZoneOffset.UTC);
            } catch (ArithmeticException | DateTimeException e) {
                throw new BadValueException("the number is out of range for a time, or finer than a nanosecond");
            }
        };
    }

    private static BigInteger numberOfBits(String text) {
        if (!text.matches("[01]+")) {
            throw new BadValueException("the value is not a string of bits");
        }
        return new BigInteger(text, 2);
    }

    private static Rule cutAt(int most) {
        return (value, cuts) -> {
            String text = value instanceof CharSequence ? value.toString() : "";
            if (text.length() <= most || text.codePointCount(0, text.length()) <= most) {
                return value;
            }
            cuts.incrementAndGet();
            return TextRules.cut(text, most);
        };
    }
}
