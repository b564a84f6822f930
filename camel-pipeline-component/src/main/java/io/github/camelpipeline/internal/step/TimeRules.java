package io.github.camelpipeline.internal.step;

import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.rows.ValueType;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Cleansing of dates and times. The JVM's zone plays no part. */
final class TimeRules {
    private static final Pattern NOW = Pattern.compile("now(?:([-+ ])(P.+))?");
    private static final List<ChronoUnit> UNITS = List.of(
            ChronoUnit.MICROS,
            ChronoUnit.MILLIS,
            ChronoUnit.SECONDS,
            ChronoUnit.MINUTES,
            ChronoUnit.HOURS,
            ChronoUnit.DAYS);

    private final @Nullable ZoneId local;
    private final ZoneId zone;

    TimeRules(@Nullable ZoneId local) {
        this.local = local;
        this.zone = local != null ? local : ZoneOffset.UTC;
    }

    static boolean isTime(ValueType type) {
        return type == ValueType.DATE || type == ValueType.DATE_TIME || type == ValueType.OFFSET_DATE_TIME;
    }

    void addTo(Map<String, Function<Call, ValueRule>> operations) {
        operations.put("specifyKind", call -> {
            if (call.only().equalsIgnoreCase("unspecified")) {
                return ValueRule.of(TimeRules::wallClock);
            }
            ZoneId kind = zoneOf(call);
            return ValueRule.of(value -> wallClock(value).atZone(kind).toOffsetDateTime());
        });
        operations.put("toUtc", Cleansing.plain(in(ZoneOffset.UTC)));
        operations.put("toLocal", call -> in(zoneOf(call.taking(0, 1))));
        operations.put("stripTime", Cleansing.plain(onWallClock(time -> time.truncatedTo(ChronoUnit.DAYS))));
        operations.put("roundToMinute", Cleansing.plain(rounded(ChronoUnit.MINUTES)));
        operations.put("roundToHour", Cleansing.plain(rounded(ChronoUnit.HOURS)));
        operations.put("roundToDay", Cleansing.plain(rounded(ChronoUnit.DAYS)));
        operations.put("defaultIfMinValue", call -> replacing(call.only(), day -> !day.isAfter(LocalDate.of(1, 1, 1))));
        operations.put(
                "defaultIfMaxValue", call -> replacing(call.only(), day -> !day.isBefore(LocalDate.of(9999, 12, 31))));
    }

    static ValueRule truncate(Call call) {
        ChronoUnit unit = call.choice(0, UNITS);
        return onWallClock(time -> time.truncatedTo(unit));
    }

    ValueRule clamp(Call call) {
        Supplier<OffsetDateTime> least = moment(call.at(0));
        Supplier<OffsetDateTime> most = moment(call.at(1));
        if (least.get().isAfter(most.get())) {
            throw new IllegalArgumentException("clamp takes the earlier bound first");
        }
        return ValueRule.of(value -> {
            OffsetDateTime time = instant(value);
            return time.isBefore(least.get())
                    ? as(least.get(), typeOf(value))
                    : time.isAfter(most.get()) ? as(most.get(), typeOf(value)) : value;
        });
    }

    Object moment(String text, ValueType type) {
        return as(moment(text).get(), type);
    }

    /** An ISO date or time, or {@code now} with a period or duration, as in {@code now-P1Y}. A URI turns a plus into a space. */
    private Supplier<OffsetDateTime> moment(String text) {
        Matcher now = NOW.matcher(text);
        if (!now.matches()) {
            OffsetDateTime fixed = instant(Conversions.convert(
                    text,
                    text.matches(".*[T ].*(Z|[-+]\\d\\d:?\\d\\d)") ? ValueType.OFFSET_DATE_TIME : ValueType.DATE_TIME));
            return () -> fixed;
        }
        String amount = now.group(2) == null ? "P0D" : (now.group(1).equals("-") ? "-" : "") + now.group(2);
        java.time.temporal.TemporalAmount shift = amount.contains("T") ? Duration.parse(amount) : Period.parse(amount);
        return () -> OffsetDateTime.now(zone).truncatedTo(ChronoUnit.MILLIS).plus(shift);
    }

    private ValueRule replacing(String given, java.util.function.Predicate<LocalDate> isMarker) {
        Supplier<OffsetDateTime> replacement = moment(given);
        return ValueRule.of(
                value -> isMarker.test(wallClock(value).toLocalDate()) ? as(replacement.get(), typeOf(value)) : value);
    }

    private ZoneId zoneOf(Call call) {
        String name = call.at(0);
        if (!name.isEmpty() && !name.equalsIgnoreCase("local")) {
            return name.equalsIgnoreCase("utc") ? ZoneOffset.UTC : ZoneId.of(name);
        }
        if (local == null) {
            throw new IllegalArgumentException(
                    "the JVM's zone is never used: name one, as in " + call.name() + "(Europe/Berlin), or set zone");
        }
        return local;
    }

    private ValueRule in(ZoneId target) {
        return ValueRule.of(value -> instant(value).atZoneSameInstant(target).toOffsetDateTime());
    }

    private OffsetDateTime instant(Object value) {
        return typeOf(value) == ValueType.OFFSET_DATE_TIME
                ? (OffsetDateTime) Conversions.convert(value, ValueType.OFFSET_DATE_TIME)
                : wallClock(value).atZone(zone).toOffsetDateTime();
    }

    private Object as(OffsetDateTime time, ValueType type) {
        ZonedDateTime here = time.atZoneSameInstant(zone);
        return type == ValueType.DATE
                ? here.toLocalDate()
                : type == ValueType.DATE_TIME ? here.toLocalDateTime() : time;
    }

    private static ValueRule rounded(ChronoUnit unit) {
        return onWallClock(time -> time.plus(unit.getDuration().dividedBy(2)).truncatedTo(unit));
    }

    private static ValueRule onWallClock(UnaryOperator<LocalDateTime> rule) {
        return ValueRule.of(value -> {
            if (value instanceof LocalTime time) {
                return rule.apply(time.atDate(LocalDate.EPOCH)).toLocalTime();
            }
            LocalDateTime changed = rule.apply(wallClock(value));
            return switch (typeOf(value)) {
                case DATE -> changed.toLocalDate();
                case DATE_TIME -> changed;
                default ->
                    changed.atOffset(
                            ((OffsetDateTime) Conversions.convert(value, ValueType.OFFSET_DATE_TIME)).getOffset());
            };
        });
    }

    private static ValueType typeOf(Object value) {
        if (value instanceof LocalDate || value instanceof java.sql.Date) {
            return ValueType.DATE;
        }
        if (value instanceof LocalDateTime || value instanceof java.sql.Timestamp) {
            return ValueType.DATE_TIME;
        }
        if (value instanceof TemporalAccessor || value instanceof java.util.Date) {
            return ValueType.OFFSET_DATE_TIME;
        }
        throw Cleansing.wrongKind(value, "dates and times");
    }

    private static LocalDateTime wallClock(Object value) {
        return typeOf(value) == ValueType.OFFSET_DATE_TIME
                ? ((OffsetDateTime) Conversions.convert(value, ValueType.OFFSET_DATE_TIME)).toLocalDateTime()
                : (LocalDateTime) Conversions.convert(value, ValueType.DATE_TIME);
    }
}
