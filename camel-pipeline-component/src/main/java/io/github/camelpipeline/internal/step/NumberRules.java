package io.github.camelpipeline.internal.step;

import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Cleansing of numbers. It is done in decimal, and a result keeps its class if that holds it. */
final class NumberRules {
    private NumberRules() {}

    static void addTo(Map<String, Function<Call, ValueRule>> operations) {
        operations.put(
                "round",
                call -> rounded(
                        call.taking(0, 2).arguments().isEmpty() ? 0 : call.count(0),
                        call.at(1).isEmpty() ? RoundingMode.HALF_UP : call.choice(1, List.of(RoundingMode.values()))));
        operations.put("floor", Cleansing.plain(rounded(0, RoundingMode.FLOOR)));
        operations.put("ceiling", Cleansing.plain(rounded(0, RoundingMode.CEILING)));
        operations.put("absoluteValue", Cleansing.plain(number(BigDecimal::abs, Math::abs)));
        operations.put("toZeroIfNegative", Cleansing.plain(clamp("0", null)));
        operations.put("min", call -> clamp(call.only(), null));
        operations.put("max", call -> clamp(null, call.only()));
        operations.put("scale", call -> {
            BigDecimal factor = decimal(call.only());
            return number(factor::multiply, special -> special * factor.doubleValue());
        });
    }

    static ValueRule clamp(@Nullable String least, @Nullable String most) {
        BigDecimal low = least == null ? null : decimal(least);
        BigDecimal high = most == null ? null : decimal(most);
        if (low != null && high != null && low.compareTo(high) > 0) {
            throw new IllegalArgumentException("clamp takes the lower bound first");
        }
        return number(
                number -> low != null && number.compareTo(low) < 0
                        ? low
                        : high != null && number.compareTo(high) > 0 ? high : number,
                special -> low != null && special < 0
                        ? low.doubleValue()
                        : high != null && special > 0 ? high.doubleValue() : special);
    }

    private static ValueRule rounded(int digits, RoundingMode mode) {
        return number(number -> number.scale() > digits ? number.setScale(digits, mode) : number, special -> special);
    }

    private static BigDecimal decimal(Object value) {
        return (BigDecimal) Conversions.convert(value, ValueType.DECIMAL);
    }

    /** The second function is for NaN and the infinities. */
    private static ValueRule number(UnaryOperator<BigDecimal> rule, java.util.function.DoubleUnaryOperator special) {
        return ValueRule.of(value -> {
            if (!(value instanceof Number number)) {
                throw Cleansing.wrongKind(value, "numbers");
            }
            if (value instanceof BigDecimal exact) {
                return rule.apply(exact);
            }
            ValueType own = ValueType.of(value);
            boolean floating = own == ValueType.DOUBLE || own == ValueType.FLOAT;
            if (floating && !Double.isFinite(number.doubleValue())) {
                return Conversions.convert(special.applyAsDouble(number.doubleValue()), own);
            }
            BigDecimal before = decimal(value);
            BigDecimal after = rule.apply(before);
            if (after.compareTo(before) == 0) {
                return value;
            }
            try {
                return Conversions.convert(after, own);
            } catch (BadValueException e) {
                // A fraction, or beyond the range.
                return after;
            }
        });
    }
}
