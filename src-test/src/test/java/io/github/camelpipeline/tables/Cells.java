package io.github.camelpipeline.tables;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a stored value means, whichever database holds it. Besides these records a cell may be null, a {@code String}, a
 * {@code BigDecimal}, a {@code Float}, a {@code Double}, a {@code UUID} or an array as a {@code JsonNode}.
 */
final class Cells {
    private static final String CLOCK = "(\\d+):(\\d\\d)(?::(\\d\\d(?:\\.\\d+)?))?(Z|[+-]\\d\\d(?::\\d\\d){0,2})?";
    private static final Pattern TIME = Pattern.compile("(-?)" + CLOCK);
    private static final Pattern MOMENT =
            Pattern.compile("([+-]?\\d{4,})-(\\d\\d?)-(\\d\\d?)(?:[ T]" + CLOCK + ")?( BC)?");

    /** A date is its midnight, and a time without a zone is in UTC. */
    record Moment(BigDecimal epochSeconds) {}

    record Clock(BigDecimal seconds, int offsetSeconds) {}

    record Interval(BigDecimal months, BigDecimal seconds) {}

    record Bytes(String hex) {
        Bytes(byte[] bytes) {
            this(HexFormat.of().formatHex(bytes));
        }
    }

    record Bits(String digits) {
        BigDecimal number() {
            return new BigDecimal(new BigInteger("0" + digits, 2));
        }
    }

    /** SQLite text whose bytes are not UTF-8. */
    record BrokenText(String hex) {}

    /** What no calendar has, such as infinity or the zero date. */
    record OffCalendar(String text) {}

    private Cells() {}

    static Object number(String text) {
        return text.matches("NaN|[+-]?Infinity") ? (Object) Double.valueOf(text) : new BigDecimal(text.strip());
    }

    static Object moment(String text) {
        Matcher parts = MOMENT.matcher(text);
        if (parts.matches()) {
            try {
                int year = Integer.parseInt(parts.group(1));
                LocalDate day = LocalDate.of(
                        parts.group(8) == null ? year : 1 - year,
                        Integer.parseInt(parts.group(2)),
                        Integer.parseInt(parts.group(3)));
                BigDecimal midnight = BigDecimal.valueOf(day.toEpochDay() * 86_400 - offset(parts.group(7)));
                return new Moment(midnight.add(seconds(parts, 4)).stripTrailingZeros());
            } catch (DateTimeException noSuchDay) {
                return new OffCalendar(text.replaceFirst("\\.0+$", "").replaceFirst(" 00:00:00$", ""));
            }
        }
        return new OffCalendar(text.toLowerCase(Locale.ROOT));
    }

    static Object clock(String text) {
        Matcher parts = TIME.matcher(text);
        if (!parts.matches()) {
            return new OffCalendar(text);
        }
        BigDecimal seconds = seconds(parts, 2).stripTrailingZeros();
        return new Clock(parts.group(1).isEmpty() ? seconds : seconds.negate(), offset(parts.group(5)));
    }

    private static BigDecimal seconds(Matcher parts, int hourGroup) {
        if (parts.group(hourGroup) == null) {
            return BigDecimal.ZERO;
        }
        long minutes = Long.parseLong(parts.group(hourGroup)) * 60 + Long.parseLong(parts.group(hourGroup + 1));
        String seconds = parts.group(hourGroup + 2);
        return BigDecimal.valueOf(minutes * 60).add(new BigDecimal(seconds == null ? "0" : seconds));
    }

    private static int offset(String text) {
        if (text == null || text.equals("Z")) {
            return 0;
        }
        String[] parts = (text.substring(1) + ":00:00").split(":", -1);
        int seconds = Integer.parseInt(parts[0]) * 3600 + Integer.parseInt(parts[1]) * 60 + Integer.parseInt(parts[2]);
        return text.startsWith("-") ? -seconds : seconds;
    }
}
