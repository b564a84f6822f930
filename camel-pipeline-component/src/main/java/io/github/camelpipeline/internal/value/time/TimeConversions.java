package io.github.camelpipeline.internal.value.time;

import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;

/** Conversions among dates and times. Where one side has an offset and the other has none, the wall clock is UTC. */
public final class TimeConversions {
    private static final DateTimeFormatter TIME = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_TIME)
            .appendPattern("[ ]")
            .optionalStart()
            .appendOffset("+HHMM", "Z")
            .optionalEnd()
            .optionalStart()
            .parseLenient()
            .appendOffset("+HH:mm:ss", "Z")
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);
    private static final DateTimeFormatter DATE_TIME = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_DATE)
            .appendPattern("['T'][ ]")
            .appendOptional(TIME)
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);

    private TimeConversions() {}

    public static Object convert(Object value, ValueType type) {
        Object time = value instanceof CharSequence text ? parse(text.toString().strip(), type) : modern(value);
        if (type.javaType().isInstance(time)) {
            return time;
        }
        if (type == ValueType.TIME && time instanceof OffsetTime offset) {
            return offset.withOffsetSameInstant(ZoneOffset.UTC).toLocalTime();
        }
        if (type == ValueType.OFFSET_TIME && time instanceof LocalTime local) {
            return local.atOffset(ZoneOffset.UTC);
        }
        if (type == ValueType.TIME || type == ValueType.OFFSET_TIME) {
            throw BadValueException.refused(value, "a time of day");
        }
        LocalDateTime wallClock = wallClock(time);
        if (type == ValueType.DATE) {
            if (!wallClock.toLocalTime().equals(LocalTime.MIDNIGHT)) {
                throw new BadValueException("the value has a time of day, which a date would lose");
            }
            return wallClock.toLocalDate();
        }
        return type == ValueType.DATE_TIME ? wallClock : wallClock.atOffset(ZoneOffset.UTC);
    }

    /** 1 for the highest date or timestamp, which stands for infinity; -1 for the lowest; 0 for any other value. */
    public static int infinity(Object value) {
        if (value instanceof LocalDateTime time) {
            return Boolean.compare(time.equals(LocalDateTime.MAX), time.equals(LocalDateTime.MIN));
        }
        if (value instanceof LocalDate date) {
            return Boolean.compare(date.equals(LocalDate.MAX), date.equals(LocalDate.MIN));
        }
        return value instanceof OffsetDateTime time
                ? Boolean.compare(time.equals(OffsetDateTime.MAX), time.equals(OffsetDateTime.MIN))
                : 0;
    }

    /** Whether the value is one that may stand for infinity or for 24:00, which Java lacks. */
    public static boolean isLimit(Object value) {
        return infinity(value) != 0
                || LocalTime.MAX.equals(value instanceof OffsetTime time ? time.toLocalTime() : value);
    }

    /** The text of what a {@linkplain #isLimit limit} stands for. */
    public static String beyondLimit(Object limit) {
        return switch (infinity(limit)) {
            case 1 -> "infinity";
            case -1 -> "-infinity";
            default -> "24:00:00" + (limit instanceof OffsetTime time ? time.getOffset() : "");
        };
    }

    public static String toText(Object value) {
        Object time = modern(value);
        // toString() would leave out seconds that are zero.
        if (time instanceof LocalDateTime local) {
            return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(local);
        }
        if (time instanceof OffsetDateTime offset) {
            return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(offset);
        }
        if (time instanceof OffsetTime offset) {
            return DateTimeFormatter.ISO_OFFSET_TIME.format(offset);
        }
        return time instanceof LocalTime local ? DateTimeFormatter.ISO_LOCAL_TIME.format(local) : time.toString();
    }

    private static LocalDateTime wallClock(Object time) {
        if (time instanceof LocalDateTime local) {
            return local;
        }
        if (time instanceof LocalDate date) {
            return date.atStartOfDay();
        }
        if (time instanceof OffsetDateTime offset) {
            try {
                return offset.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime();
            } catch (DateTimeException e) {
                throw new BadValueException("the date is out of range");
            }
        }
        if (time instanceof Number) {
            throw new BadValueException("a number is not a date: if it counts from 1970, convert it with"
                    + " columnSpec=NAME;epoch-millis or NAME;epoch-seconds");
        }
        throw BadValueException.refused(time, "a date");
    }

    private static Object parse(String text, ValueType type) {
        boolean timeOfDay = type == ValueType.TIME || type == ValueType.OFFSET_TIME;
        try {
            // parseBest would make an exception for each class that the text is not.
            TemporalAccessor parsed = (timeOfDay ? TIME : DATE_TIME).parse(text);
            if (parsed.isSupported(ChronoField.OFFSET_SECONDS)) {
                return timeOfDay ? OffsetTime.from(parsed) : OffsetDateTime.from(parsed);
            }
            if (parsed.isSupported(ChronoField.NANO_OF_DAY)) {
                return timeOfDay ? LocalTime.from(parsed) : LocalDateTime.from(parsed);
            }
            return LocalDate.from(parsed);
        } catch (DateTimeException e) {
            throw BadValueException.refused(
                    text, timeOfDay ? "a time such as 14:30:00" : "a date such as 2024-12-31 or 2024-12-31T14:30:00");
        }
    }

    /** The java.sql classes come from other components, and stand for the wall clock that they print. */
    @SuppressWarnings("JavaUtilDate")
    private static Object modern(Object value) {
        if (value instanceof java.sql.Timestamp timestamp) {
            return timestamp.toLocalDateTime();
        }
        if (value instanceof java.sql.Date date) {
            return date.toLocalDate();
        }
        if (value instanceof java.sql.Time time) {
            return time.toLocalTime().withNano(Math.floorMod(time.getTime(), 1000) * 1_000_000);
        }
        if (value instanceof java.util.Date date) {
            return date.toInstant().atOffset(ZoneOffset.UTC);
        }
        if (value instanceof Instant instant) {
            return instant.atOffset(ZoneOffset.UTC);
        }
        return value instanceof ZonedDateTime zoned ? zoned.toOffsetDateTime() : value;
    }
}
