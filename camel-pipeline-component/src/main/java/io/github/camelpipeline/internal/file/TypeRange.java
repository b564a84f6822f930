package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.sql.Types;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The narrowest type that holds all the values that it has been given. */
final class TypeRange {
    static final int LEAST_DIGITS = 15;
    private static final int DOUBLE_DIGITS = 17;
    private static final int MOST_DIGITS = 38;
    private static final List<List<ValueType>> WIDER = List.of(
            List.of(ValueType.LONG, ValueType.DECIMAL, ValueType.DOUBLE), List.of(ValueType.DATE, ValueType.DATE_TIME));

    private @Nullable ValueType type;
    private int whole;
    private int scale;
    private boolean beyondDouble;

    /** Null while there has been no value. */
    @Nullable
    ValueType type() {
        return type;
    }

    void add(@Nullable ValueType seen) {
        ValueType known = type;
        if (known == null) {
            type = seen;
        } else if (seen != null && seen != known) {
            type = WIDER.stream()
                    .filter(family -> family.contains(known) && family.contains(seen))
                    .map(family -> family.get(Math.max(family.indexOf(known), family.indexOf(seen))))
                    .findFirst()
                    .orElse(ValueType.TEXT);
        }
    }

    void add(TypeRange other) {
        add(other.type);
        whole = Math.max(whole, other.whole);
        scale = Math.max(scale, other.scale);
        beyondDouble |= other.beyondDouble;
    }

    void addValue(Object value) {
        if (value instanceof Number) {
            BigDecimal number = value instanceof BigDecimal decimal ? decimal : new BigDecimal(value.toString());
            whole = Math.max(whole, number.precision() - number.scale());
            scale = Math.max(scale, number.scale());
            beyondDouble |= number.precision() > DOUBLE_DIGITS && !fitsDouble(number);
            add(number.scale() <= 0 && whole <= 18 ? ValueType.LONG : ValueType.DECIMAL);
        } else if (value instanceof Map || value instanceof List) {
            add(ValueType.JSON);
        } else {
            // Not every database keeps nanoseconds.
            boolean tooFine = value instanceof TemporalAccessor time
                    && time.isSupported(ChronoField.NANO_OF_SECOND)
                    && time.get(ChronoField.NANO_OF_SECOND) % 1000 != 0;
            add(tooFine ? ValueType.TEXT : ValueType.of(value));
        }
    }

    /** Takes a number that was written with an exponent. */
    void addScientific(BigDecimal number) {
        add(fitsDouble(number) ? ValueType.DOUBLE : ValueType.TEXT);
    }

    /** Programs print doubles with more digits than they need, so the digits alone do not tell. */
    private static boolean fitsDouble(BigDecimal number) {
        double nearest = number.doubleValue();
        if (Double.isInfinite(nearest) || (nearest == 0 && number.signum() != 0)) {
            return false;
        }
        int digits = number.stripTrailingZeros().precision();
        return digits <= DOUBLE_DIGITS
                || new BigDecimal(nearest)
                                .round(new java.math.MathContext(digits))
                                .compareTo(number)
                        == 0;
    }

    TableColumn column(String name) {
        boolean tooLong = type == ValueType.DECIMAL
                ? (long) whole + scale > MOST_DIGITS
                : type == ValueType.DOUBLE && beyondDouble;
        ValueType found = type == null || tooLong ? ValueType.TEXT : type;
        return found == ValueType.DECIMAL
                ? new TableColumn(
                        name,
                        found,
                        Types.OTHER,
                        "",
                        Math.max(LEAST_DIGITS, whole + scale),
                        scale,
                        true,
                        TableColumn.Fill.NOTHING)
                : TableColumn.of(name, found, 0, true);
    }
}
