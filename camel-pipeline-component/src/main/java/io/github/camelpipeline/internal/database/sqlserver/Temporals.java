package io.github.camelpipeline.internal.database.sqlserver;

import io.github.camelpipeline.internal.value.error.BadValueException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.function.UnaryOperator;

/** Dates and times as ISO text, which the server reads alike under every language and DATEFORMAT. */
final class Temporals {
    private static final LocalDateTime FIRST = LocalDateTime.of(1, 1, 1, 0, 0);
    private static final LocalDateTime LAST = LocalDateTime.of(9999, 12, 31, 23, 59, 59, 999_999_999);
    private static final int MOST_OFFSET_SECONDS = 14 * 3600;

    private Temporals() {}

    /** The server's own text for a datetimeoffset, such as {@code 2024-01-31 10:15:00.5 +02:00}. */
    static OffsetDateTime parseOffset(String text) {
        return OffsetDateTime.parse(
                text.substring(0, 10) + "T" + text.substring(11).replace(" ", ""));
    }

    /** Refuses values beyond the type's range: a failed cast would cost the whole transaction. */
    static UnaryOperator<Object> check(Declared declared) {
        LocalDateTime first = FIRST.withYear(declared.is("datetime") ? 1753 : declared.is("smalldatetime") ? 1900 : 1);
        LocalDateTime last =
                switch (declared.base()) {
                    case "datetime" -> LAST.withNano(998_499_999);
                    case "smalldatetime" -> LocalDateTime.of(2079, 6, 6, 23, 59, 29, 998_000_000);
                    default -> LAST;
                };
        return value -> {
            if (value instanceof OffsetDateTime instant) {
                within(instant.toLocalDateTime(), first, last);
                OffsetDateTime utc = instant.withOffsetSameInstant(ZoneOffset.UTC);
                within(utc.toLocalDateTime(), first, last);
                int offset = instant.getOffset().getTotalSeconds();
                return offset % 60 == 0 && Math.abs(offset) <= MOST_OFFSET_SECONDS ? instant : utc;
            }
            if (!(value instanceof LocalTime)) {
                within(value instanceof LocalDate date ? date.atStartOfDay() : (LocalDateTime) value, first, last);
            }
            return value;
        };
    }

    /** A smalldatetime counts whole minutes, and a datetime's milliseconds end in 0, 3 or 7. */
    static boolean isBetweenSteps(LocalDateTime time, Declared declared) {
        if (declared.is("smalldatetime")) {
            return !time.truncatedTo(ChronoUnit.MINUTES).equals(time);
        }
        int lastDigit = time.get(ChronoField.MILLI_OF_SECOND) % 10;
        return declared.is("datetime") && lastDigit != 0 && lastDigit != 3 && lastDigit != 7;
    }

    private static void within(LocalDateTime time, LocalDateTime first, LocalDateTime last) {
        if (time.isBefore(first) || time.isAfter(last)) {
            throw new BadValueException(
                    "the date is not between " + first.toLocalDate() + " and " + last.toLocalDate());
        }
    }

    /** With {@code millis} for datetime and smalldatetime, which take no more than three digits of a second. */
    static String format(Object value, boolean millis) {
        if (value instanceof LocalDate date) {
            return date.toString();
        }
        if (value instanceof OffsetDateTime instant) {
            return format(instant.toLocalDateTime(), false)
                    + (instant.getOffset().getTotalSeconds() == 0
                            ? "+00:00"
                            : instant.getOffset().getId());
        }
        if (value instanceof LocalDateTime given) {
            LocalDateTime time = millis ? given.plusNanos(500_000).truncatedTo(ChronoUnit.MILLIS) : given;
            return time.toLocalDate() + "T" + format(time.toLocalTime(), millis);
        }
        LocalTime time = (LocalTime) value;
        String clock = time.withNano(0).toString();
        String whole = time.getSecond() == 0 ? clock + ":00" : clock;
        return time.getNano() == 0
                ? whole
                : whole + "." + Integer.toString(1_000_000_000 + time.getNano()).substring(1, millis ? 4 : 8);
    }
}
