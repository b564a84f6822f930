package io.github.camelpipeline.internal.value;

import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;

/** Tells whether a value has more digits than a column keeps. */
public final class Rounding {
    private static final int[] NANOS_PER_UNIT = {
        1_000_000_000, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1000, 100, 10
    };
    /** A float gives back every decimal of so many digits. */
    private static final int FLOAT_DIGITS = 6;

    private static final int DOUBLE_DIGITS = 15;

    private Rounding() {}

    /** Whether the value is a decimal with more digits after the point, zeros aside. A negative scale is no bound. */
    public static boolean exceedsScale(Object value, int scale) {
        return scale >= 0
                && value instanceof BigDecimal number
                && number.scale() > scale
                && number.stripTrailingZeros().scale() > scale;
    }

    /** Whether the value is a time with more digits of a second, zeros aside. A negative number is no bound. */
    @SuppressWarnings("JavaLocalTimeGetNano") // Only the fraction matters.
    public static boolean exceedsFraction(Object value, int digits) {
        if (digits < 0 || digits >= NANOS_PER_UNIT.length) {
            return false;
        }
        // The usual class comes first, since a call through the interface is slow.
        int nanos = value instanceof LocalDateTime local
                ? local.toLocalTime().getNano()
                : value instanceof TemporalAccessor time ? time.get(ChronoField.NANO_OF_SECOND) : 0;
        return nanos % NANOS_PER_UNIT[digits] != 0;
    }

    /** Whether the Float or Double that was made of a value fails to give back that value's digits. */
    public static boolean differs(Object given, Number nearest) {
        if (given.getClass() == nearest.getClass() || !Double.isFinite(nearest.doubleValue())) {
            return false;
        }
        if (given instanceof Float || (given instanceof Double wide && wide == nearest.doubleValue())) {
            return false;
        }
        int safeDigits = nearest instanceof Float ? FLOAT_DIGITS : DOUBLE_DIGITS;
        if (given instanceof String text && text.length() <= safeDigits) {
            return false;
        }
        BigDecimal decimal = ((BigDecimal) Conversions.convert(given, ValueType.DECIMAL)).stripTrailingZeros();
        return decimal.precision() > safeDigits
                && new BigDecimal(nearest.toString()).compareTo(decimal) != 0
                && new BigDecimal(nearest.doubleValue())
                                .round(new MathContext(decimal.precision(), RoundingMode.HALF_EVEN))
                                .compareTo(decimal)
                        != 0;
    }
}
