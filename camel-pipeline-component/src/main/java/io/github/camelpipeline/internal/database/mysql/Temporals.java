package io.github.camelpipeline.internal.database.mysql;

import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.TextBuffer;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.regex.Pattern;

/** Dates and times as the server's text. What java.time cannot hold, such as a zero date, stays text. */
final class Temporals {
    static final String ZERO = "0000-00-00 00:00:00";
    /** Stands for the zero TIMESTAMP on its way through CONVERT_TZ, which would make that NULL but leaves this be. */
    static final String ZERO_STAND_IN = "1000-01-01 00:00:00";

    private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d( \\d\\d:\\d\\d:\\d\\d(\\.\\d{1,6})?)?");
    private static final Pattern ZERO_DATE = Pattern.compile("0000-00-00( 00:00:00(\\.0{1,6})?)?");
    private static final Pattern TIME = Pattern.compile("-?\\d{2,3}:[0-5]\\d:[0-5]\\d(\\.\\d{1,6})?");
    private static final long LAST_TIMESTAMP = 0xFFFF_FFFFL;

    private Temporals() {}

    /** A value from the server's text, which for a TIMESTAMP is seconds since 1970. */
    static Object parse(String text, ValueType type) {
        try {
            return switch (type) {
                case DATE -> date(text);
                case TIME -> text.charAt(2) == ':' && text.charAt(0) != '-' ? time(text, 0) : text;
                case DATE_TIME -> date(text).atTime(time(text, 11));
                default -> instant(new BigDecimal(text));
            };
        } catch (DateTimeException e) {
            return text;
        }
    }

    /** Whether the text is in the server's form, although the calendar has no such day. */
    static boolean isServerDate(String text) {
        return DATE.matcher(text).matches() && parse(text, ValueType.DATE) instanceof String;
    }

    static Object convert(Object value, ValueType type) {
        if (value instanceof String text && onlyText(text, type)) {
            return type == ValueType.OFFSET_DATE_TIME ? ZERO : text;
        }
        Object time = Conversions.convert(value, type);
        boolean fits = true;
        if (time instanceof OffsetDateTime instant) {
            fits = instant.toEpochSecond() > 0 && instant.toEpochSecond() <= LAST_TIMESTAMP;
        } else if (time instanceof LocalDateTime local) {
            fits = local.getYear() >= 0 && local.getYear() <= 9999;
        } else if (time instanceof LocalDate date) {
            fits = date.getYear() >= 0 && date.getYear() <= 9999;
        }
        if (!fits) {
            throw new BadValueException("the date is out of range");
        }
        return time;
    }

    /** The text to send for a converted value; for a TIMESTAMP it is in UTC. */
    static String format(Object value, ValueType type) {
        TextBuffer text = new TextBuffer(32);
        print(text, value, type);
        return new String(text.array(), 0, text.length(), StandardCharsets.US_ASCII);
    }

    /** Adds what {@link #format} gives. */
    static void print(TextBuffer out, Object value, ValueType type) {
        Object local = value instanceof OffsetDateTime instant
                ? instant.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime()
                : value;
        if (local instanceof String text) {
            out.add((type == ValueType.OFFSET_DATE_TIME ? ZERO_STAND_IN : text).getBytes(StandardCharsets.US_ASCII));
        } else if (local instanceof LocalDateTime both) {
            print(out.date(both.toLocalDate()).add(' '), both.toLocalTime());
        } else if (local instanceof LocalDate date) {
            out.date(date);
        } else {
            print(out, (LocalTime) local);
        }
    }

    private static void print(TextBuffer out, LocalTime time) {
        out.digits(time.getHour(), 2)
                .add(':')
                .digits(time.getMinute(), 2)
                .add(':')
                .digits(time.getSecond(), 2);
        int micros = time.getNano() / 1000;
        if (micros != 0) {
            out.add('.').digits(micros, 6);
        }
    }

    private static boolean onlyText(String text, ValueType type) {
        return switch (type) {
            case TIME -> TIME.matcher(text).matches() && parse(text, type) instanceof String;
            case OFFSET_DATE_TIME -> ZERO_DATE.matcher(text).matches();
            default ->
                DATE.matcher(text).matches()
                        && (text.startsWith("00", 5) || text.startsWith("00", 8))
                        && (type == ValueType.DATE_TIME || text.substring(10).matches("[ 0:.]*"));
        };
    }

    private static Object instant(BigDecimal seconds) {
        return seconds.signum() == 0
                ? ZERO
                : Instant.ofEpochSecond(0, seconds.movePointRight(9).longValueExact())
                        .atOffset(ZoneOffset.UTC);
    }

    private static LocalDate date(String text) {
        return LocalDate.of(number(text, 0, 4), number(text, 5, 2), number(text, 8, 2));
    }

    private static LocalTime time(String text, int from) {
        int nanos = 0;
        for (int at = from + 9; at < from + 18; at++) {
            nanos = nanos * 10 + (at < text.length() ? text.charAt(at) - '0' : 0);
        }
        return LocalTime.of(number(text, from, 2), number(text, from + 3, 2), number(text, from + 6, 2), nanos);
    }

    private static int number(String text, int from, int digits) {
        return Integer.parseInt(text, from, from + digits, 10);
    }
}
