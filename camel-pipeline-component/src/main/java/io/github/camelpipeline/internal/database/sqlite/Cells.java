package io.github.camelpipeline.internal.database.sqlite;

import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.util.Optional;

/** The form in which SQLite stores each Java value: a Long, a Double, a String or bytes. */
final class Cells {
    /** A double gives back every decimal of so many digits. */
    static final int EXACT_DIGITS = 15;

    private static final MathContext EXACT = new MathContext(EXACT_DIGITS);

    private Cells() {}

    static Object of(Object value) {
        if (value instanceof String || value instanceof Long || value instanceof Double || value instanceof byte[]) {
            return value;
        }
        if (value instanceof StoredNumber stored) {
            return stored.number();
        }
        if (value instanceof Boolean flag) {
            return flag ? 1L : 0L;
        }
        if (value instanceof Float single) {
            return single.doubleValue();
        }
        if (value instanceof Number) {
            BigDecimal decimal = (BigDecimal) Conversions.convert(value, ValueType.DECIMAL);
            return number(decimal).<Object>map(number -> number).orElseGet(() -> Conversions.toText(decimal));
        }
        if (value instanceof LocalDateTime local) {
            return local.toLocalDate() + " " + time(local.toLocalTime());
        }
        if (value instanceof OffsetDateTime zoned) {
            return zoned.toLocalDate() + " " + time(zoned.toLocalTime()) + offset(zoned.getOffset());
        }
        if (value instanceof OffsetTime zoned) {
            return time(zoned.toLocalTime()) + offset(zoned.getOffset());
        }
        return value instanceof LocalTime time ? time(time) : Conversions.toText(value);
    }

    /** The Long or Double that reads back as this decimal, if there is one. */
    static Optional<Number> number(BigDecimal decimal) {
        BigDecimal plain = decimal.stripTrailingZeros();
        if (plain.scale() <= 0
                && plain.precision() - (long) plain.scale() <= 19
                && plain.toBigInteger().bitLength() < Long.SIZE) {
            return Optional.of(plain.longValue());
        }
        double nearest = decimal.doubleValue();
        // Printing the double would cost more than storing the row.
        boolean surelyExact = plain.precision() <= EXACT_DIGITS && Math.abs((long) plain.scale()) <= EXACT_DIGITS;
        return surelyExact || (Double.isFinite(nearest) && decimal(nearest).compareTo(decimal) == 0)
                ? Optional.of(nearest)
                : Optional.empty();
    }

    static BigDecimal decimal(double number) {
        BigDecimal printed = BigDecimal.valueOf(number);
        // Java 17 prints some doubles with needless digits: 2e23 as 1.9999999999999998e23.
        BigDecimal rounded = printed.round(EXACT);
        return (printed.precision() > EXACT_DIGITS && rounded.doubleValue() == number ? rounded : printed)
                .stripTrailingZeros();
    }

    /** Always with seconds, and with 0, 3, 6 or 9 digits after them. */
    private static String time(LocalTime time) {
        return time.getSecond() == 0 && time.getNano() == 0 ? time + ":00" : time.toString();
    }

    private static String offset(ZoneOffset offset) {
        return offset.getTotalSeconds() == 0 ? "+00:00" : offset.getId();
    }
}
