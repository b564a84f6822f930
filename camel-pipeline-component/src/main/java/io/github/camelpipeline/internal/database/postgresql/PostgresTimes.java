package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.internal.value.time.TimeConversions;
import io.github.camelpipeline.rows.ValueType;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.temporal.TemporalAccessor;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's dates and times: their range, their epoch, their text. Java's MIN and MAX stand for infinity. */
final class PostgresTimes {
    private static final long EPOCH_DAY = LocalDate.of(2000, 1, 1).toEpochDay();
    private static final long EPOCH_SECOND = EPOCH_DAY * 86_400;
    private static final long MICROS = 1_000_000;
    private static final LocalDate FIRST_DATE = LocalDate.of(-4713, 11, 24);
    private static final LocalDate LAST_DATE = LocalDate.of(5_874_897, 12, 31);
    private static final long FIRST_SECOND = FIRST_DATE.toEpochDay() * 86_400;
    private static final long END_SECOND = LocalDate.of(294_277, 1, 1).toEpochDay() * 86_400;
    private static final Pattern BEFORE_CHRIST = Pattern.compile("(\\d{4})(-\\d\\d-\\d\\d)(.*) BC");

    private PostgresTimes() {}

    /** The value as the type's class, if PostgreSQL can hold it. */
    static Object convert(Object value, ValueType type) {
        if (type == ValueType.TIME || type == ValueType.OFFSET_TIME) {
            Object time = value instanceof String text ? timeOfDay(text, type) : Conversions.convert(value, type);
            if (time instanceof OffsetTime offset && Math.abs(offset.getOffset().getTotalSeconds()) >= 16 * 3600) {
                throw new BadValueException("the offset is out of range");
            }
            return time;
        }
        int sign = infinity(value);
        if (sign != 0) {
            return switch (type) {
                case DATE -> sign > 0 ? LocalDate.MAX : LocalDate.MIN;
                case DATE_TIME -> sign > 0 ? LocalDateTime.MAX : LocalDateTime.MIN;
                default -> sign > 0 ? OffsetDateTime.MAX : OffsetDateTime.MIN;
            };
        }
        Object time = Conversions.convert(value, type);
        if (!inRange(time) && infinity(time) == 0) {
            throw new BadValueException("the date is out of range");
        }
        return time;
    }

    /** Parses a time. 24:00 becomes the day's last nanosecond, which rounds back to it. */
    static Object timeOfDay(String text, ValueType type) {
        return Conversions.convert(
                text.startsWith("24:00:00") ? LocalTime.MAX + text.substring("24:00:00".length()) : text, type);
    }

    /** Parses the server's text of a date before year 1; null for any other text. */
    static @Nullable Object beforeChrist(String text, ValueType type) {
        Matcher parts = BEFORE_CHRIST.matcher(text);
        if (!parts.matches()) {
            return null;
        }
        int year = Integer.parseInt(parts.group(1)) - 1;
        String iso = (year == 0 ? "" : "-") + padded(year, 4) + parts.group(2) + parts.group(3);
        Object time = Conversions.convert(iso, type);
        return time instanceof OffsetDateTime offset ? offset.withOffsetSameInstant(ZoneOffset.UTC) : time;
    }

    static LocalDate date(int days) {
        if (days == Integer.MAX_VALUE || days == Integer.MIN_VALUE) {
            return days > 0 ? LocalDate.MAX : LocalDate.MIN;
        }
        return LocalDate.ofEpochDay(EPOCH_DAY + days);
    }

    static LocalDateTime timestamp(long micros) {
        if (micros == Long.MAX_VALUE || micros == Long.MIN_VALUE) {
            return micros > 0 ? LocalDateTime.MAX : LocalDateTime.MIN;
        }
        return LocalDateTime.ofEpochSecond(
                EPOCH_SECOND + Math.floorDiv(micros, MICROS),
                (int) Math.floorMod(micros, MICROS) * 1000,
                ZoneOffset.UTC);
    }

    static OffsetDateTime instant(long micros) {
        if (micros == Long.MAX_VALUE || micros == Long.MIN_VALUE) {
            return micros > 0 ? OffsetDateTime.MAX : OffsetDateTime.MIN;
        }
        return timestamp(micros).atOffset(ZoneOffset.UTC);
    }

    /** Whether a timestamp has at most so many digits of a second. A negative number is no bound. */
    static boolean keepsDigits(long micros, int digits) {
        long unit = 1;
        for (int kept = digits; kept >= 0 && kept < 6; kept++) {
            unit *= 10;
        }
        return unit == 1 || micros % unit == 0;
    }

    static int days(LocalDate date) {
        if (date.equals(LocalDate.MAX)) {
            return Integer.MAX_VALUE;
        }
        return date.equals(LocalDate.MIN) ? Integer.MIN_VALUE : (int) (date.toEpochDay() - EPOCH_DAY);
    }

    static long micros(LocalTime time) {
        return (time.toNanoOfDay() + 500) / 1000;
    }

    @SuppressWarnings("JavaLocalDateTimeGetNano") // The seconds are in the epoch second.
    static long micros(LocalDateTime time) {
        return micros(time.toEpochSecond(ZoneOffset.UTC), time.getNano());
    }

    static long micros(OffsetDateTime time) {
        return micros(time.toEpochSecond(), time.getNano());
    }

    /** Only infinity is left outside the range once a value has been converted. */
    private static long micros(long second, int nano) {
        if (second >= END_SECOND) {
            return Long.MAX_VALUE;
        }
        return second < FIRST_SECOND ? Long.MIN_VALUE : (second - EPOCH_SECOND) * MICROS + (nano + 500) / 1000;
    }

    /** The text that the server reads whatever its DateStyle, rounded like the binary form. */
    static String text(TemporalAccessor value) {
        int sign = infinity(value);
        if (sign != 0) {
            return sign > 0 ? "infinity" : "-infinity";
        }
        if (value instanceof LocalDate date) {
            return dated(date, "");
        }
        if (value instanceof LocalTime time) {
            return clock(micros(time));
        }
        if (value instanceof OffsetTime time) {
            return clock(micros(time.toLocalTime())) + time.getOffset().getId().replace("Z", "+00");
        }
        if (value instanceof LocalDateTime time) {
            return dated(time.toLocalDate(), " " + clock(micros(time.toLocalTime())));
        }
        if (value instanceof OffsetDateTime time) {
            LocalDateTime utc = (LocalDateTime) Conversions.convert(time, ValueType.DATE_TIME);
            return dated(utc.toLocalDate(), " " + clock(micros(utc.toLocalTime())) + "+00");
        }
        return Conversions.toText(value);
    }

    private static String dated(LocalDate date, String time) {
        int year = date.getYear();
        return padded(year > 0 ? year : 1 - year, 4) + "-" + padded(date.getMonthValue(), 2) + "-"
                + padded(date.getDayOfMonth(), 2) + time + (year > 0 ? "" : " BC");
    }

    private static String clock(long micros) {
        long seconds = micros / MICROS;
        return padded(seconds / 3600, 2) + ":" + padded(seconds / 60 % 60, 2) + ":" + padded(seconds % 60, 2)
                + (micros % MICROS == 0 ? "" : "." + padded(micros % MICROS, 6));
    }

    private static String padded(long number, int width) {
        String digits = Long.toString(number);
        return digits.length() >= width ? digits : "0".repeat(width - digits.length()) + digits;
    }

    private static boolean inRange(Object value) {
        if (value instanceof LocalDate date) {
            return !date.isBefore(FIRST_DATE) && !date.isAfter(LAST_DATE);
        }
        long micros = value instanceof LocalDateTime local ? micros(local) : micros((OffsetDateTime) value);
        return micros != Long.MIN_VALUE && micros < (END_SECOND - EPOCH_SECOND) * MICROS;
    }

    /** 1 for infinity or its text, -1 for its negative, 0 for any other value. */
    private static int infinity(Object value) {
        return value instanceof CharSequence text
                ? Boolean.compare(
                        text.toString().equalsIgnoreCase("infinity"),
                        text.toString().equalsIgnoreCase("-infinity"))
                : TimeConversions.infinity(value);
    }
}
