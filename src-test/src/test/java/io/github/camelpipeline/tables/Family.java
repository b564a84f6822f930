package io.github.camelpipeline.tables;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** Column types that mean the same kind of thing in every database, and values of that kind as text. */
enum Family {
    BOOLEAN,
    INTEGER,
    DECIMAL,
    FLOAT,
    TEXT,
    /** Text whose trailing spaces mean nothing. */
    PADDED_TEXT,
    BINARY,
    DATE,
    TIME,
    TIME_WITH_ZONE,
    TIMESTAMP,
    INSTANT,
    UUID,
    JSON,
    ENUM,
    BITS,
    INTERVAL,
    INTEGER_ARRAY,
    TEXT_ARRAY,
    /** Types that only one database has. Each brings its own values. */
    NATIVE;

    /** Whether two databases may spell even an ordinary value so differently that one refuses the other's. */
    boolean isExotic() {
        return compareTo(BITS) >= 0;
    }

    boolean isCalendar() {
        return this == DATE || this == TIMESTAMP || this == INSTANT;
    }

    /** Other families that a user might choose for a column of this one. */
    List<Family> neighbours() {
        return switch (this) {
            case BOOLEAN -> List.of(INTEGER);
            case INTEGER -> List.of(DECIMAL, FLOAT);
            case DECIMAL -> List.of(FLOAT);
            case FLOAT -> List.of(DECIMAL);
            case DATE -> List.of(TIMESTAMP, INSTANT);
            case TIMESTAMP -> List.of(INSTANT);
            case INSTANT -> List.of(TIMESTAMP);
            default -> List.of();
        };
    }

    /** A value that every type of the family holds. Numbers below 100 give distinct values, where the type has as many. */
    String ordinary(int number) {
        String day = LocalDate.of(2023, 5, 1).plusDays(number).toString();
        String clock = String.format(Locale.ROOT, "%02d:%02d:30", 10 + number / 50, number % 50);
        return switch (this) {
            case BOOLEAN -> number % 2 == 0 ? "TRUE" : "FALSE";
            case INTEGER -> String.valueOf(10 + number);
            case DECIMAL, FLOAT -> (10 + number) + ".25";
            case TEXT, PADDED_TEXT -> "row " + number;
            case BINARY -> String.format(Locale.ROOT, "c0ffee%02x", number);
            case DATE -> day;
            case TIME -> clock;
            case TIME_WITH_ZONE -> clock + "+02:00";
            case TIMESTAMP -> day + " " + clock;
            case INSTANT -> day + " " + clock + "+00:00";
            case UUID -> String.format(Locale.ROOT, "123e4567-e89b-42d3-a456-4266141740%02x", number);
            case JSON -> "{\"n\":" + number + "}";
            case ENUM -> number % 2 == 0 ? "red" : "green";
            case BITS -> Integer.toBinaryString(128 + number);
            case INTERVAL -> number + " 02:03:04";
            case INTEGER_ARRAY -> number + ", 2";
            case TEXT_ARRAY -> "'row " + number + "', 'b'";
            case NATIVE -> throw new IllegalStateException("A native type brings its own values");
        };
    }

    /** A value from anywhere in the family's range, or null if its edge values cover it. */
    String arbitrary(Random random) {
        return switch (this) {
            case INTEGER -> String.valueOf(-(random.nextLong() >>> (1 + random.nextInt(63))));
            case DECIMAL ->
                new BigDecimal(new BigInteger(1 + random.nextInt(120), random).negate(), random.nextInt(20))
                        .toPlainString();
            case FLOAT -> String.valueOf(-Math.scalb(random.nextDouble(), random.nextInt(240) - 120));
            case TEXT -> {
                StringBuilder text = new StringBuilder();
                for (int left = 1 + random.nextInt(8); left > 0; left--) {
                    text.appendCodePoint(1 + random.nextInt(random.nextBoolean() ? 0x7f : 0xd7ff));
                }
                yield text.toString();
            }
            case BINARY -> {
                byte[] bytes = new byte[random.nextInt(20)];
                random.nextBytes(bytes);
                yield HexFormat.of().formatHex(bytes);
            }
            case DATE -> LocalDate.ofEpochDay(random.nextInt(700_000) - 690_000).toString();
            case TIMESTAMP -> moment(random);
            case INSTANT -> moment(random) + "+00:00";
            case UUID -> new java.util.UUID(random.nextLong(), random.nextLong()).toString();
            default -> null;
        };
    }

    private static String moment(Random random) {
        Instant instant = Instant.ofEpochSecond(random.nextLong(-3_000_000_000L, 1_600_000_000L));
        return LocalDateTime.ofInstant(instant.plusNanos(random.nextInt(1, 1_000_000) * 1000L), ZoneOffset.UTC)
                .toString()
                .replace('T', ' ');
    }
}
