package io.github.camelpipeline.internal.value;

import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.internal.value.time.TimeConversions;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.temporal.TemporalAccessor;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Converts a value to a column's type, exactly or not at all. The JVM's zone and locale play no part. */
public final class Conversions {
    private static final Pattern UUID_TEXT = Pattern.compile(
            "\\{?(\\p{XDigit}{8})-?(\\p{XDigit}{4})-?(\\p{XDigit}{4})-?(\\p{XDigit}{4})-?(\\p{XDigit}{12})}?");
    private static final Pattern HEX_TEXT = Pattern.compile("(?:0x|\\\\x)(\\p{XDigit}*)");
    private static final Set<String> NOT_FINITE = Set.of("NaN", "Infinity", "-Infinity");
    /** More digits than any database stores; without a bound, 1e999999999 would fill the heap. */
    private static final int MOST_DIGITS = 150_000;

    private Conversions() {}

    /**
     * The value as an instance of the type's Java class.
     *
     * @throws BadValueException if that would lose or invent anything
     */
    public static Object convert(Object value, ValueType type) {
        if (type.javaType().isInstance(value)) {
            return value;
        }
        if (value instanceof MalformedText) {
            throw MalformedText.refusal();
        }
        try {
            return switch (type) {
                case BOOLEAN -> toBoolean(value);
                case INTEGER -> toWhole(value).intValueExact();
                case LONG ->
                    value instanceof Integer small
                            ? small.longValue()
                            : toWhole(value).longValueExact();
                case BIG_INTEGER -> toWhole(value);
                case DECIMAL -> toDecimal(value);
                case FLOAT -> toFloat(value);
                case DOUBLE -> toDouble(value);
                case TEXT ->
                    switch (TimeConversions.infinity(value)) {
                        case 1 -> "infinity";
                        case -1 -> "-infinity";
                        default -> toText(value);
                    };
                case JSON -> toJson(value);
                case BINARY -> toBinary(value);
                case UUID -> toUuid(value);
                case DATE, TIME, OFFSET_TIME, DATE_TIME, OFFSET_DATE_TIME -> TimeConversions.convert(value, type);
                case OTHER -> value;
            };
        } catch (ArithmeticException e) {
            throw new BadValueException("the number is out of range");
        } catch (DateTimeException e) {
            throw new BadValueException("the date is out of range");
        } catch (NumberFormatException e) {
            throw new BadValueException("the value is not a number");
        }
    }

    /** The value as text that converts back to it. */
    public static String toText(Object value) {
        if (value instanceof CharSequence) {
            return value.toString();
        }
        if (value instanceof BigDecimal decimal) {
            return bounded(decimal).toPlainString();
        }
        if (value instanceof byte[] bytes) {
            return "0x" + HexFormat.of().formatHex(bytes);
        }
        if (value instanceof MalformedText) {
            throw MalformedText.refusal();
        }
        if (value instanceof Enum<?> constant) {
            return constant.name();
        }
        if (value instanceof TemporalAccessor || value instanceof java.util.Date) {
            return TimeConversions.toText(value);
        }
        if (value instanceof Map
                || value instanceof Collection
                || value instanceof Record
                || value.getClass().isArray()) {
            return Json.write(value);
        }
        String text = value.toString();
        if (text.startsWith(value.getClass().getName() + "@")) {
            throw BadValueException.refused(value, "text");
        }
        return text;
    }

    private static Boolean toBoolean(Object value) {
        Object plain = value instanceof Number ? toWhole(value) : value;
        return switch (toText(plain).strip().toLowerCase(Locale.ROOT)) {
            case "true", "t", "yes", "y", "on", "1" -> true;
            case "false", "f", "no", "n", "off", "0" -> false;
            default -> throw BadValueException.refused(value, "true or false");
        };
    }

    private static BigInteger toWhole(Object value) {
        BigDecimal decimal = toDecimal(value);
        if (decimal.scale() > 0 && decimal.stripTrailingZeros().scale() > 0) {
            throw new BadValueException("the number is not whole");
        }
        return decimal.toBigInteger();
    }

    private static BigDecimal toDecimal(Object value) {
        if (value instanceof Long || value instanceof Integer) {
            return BigDecimal.valueOf(((Number) value).longValue());
        }
        if (value instanceof Boolean flag) {
            return flag ? BigDecimal.ONE : BigDecimal.ZERO;
        }
        if (value instanceof Number || value instanceof CharSequence) {
            // Through text, so that the double 0.1 becomes 0.1 and not its 55 binary digits.
            return bounded(new BigDecimal(value.toString().strip()));
        }
        throw BadValueException.refused(value, "a number");
    }

    private static BigDecimal bounded(BigDecimal decimal) {
        if (Math.abs((long) decimal.scale()) > MOST_DIGITS) {
            throw new BadValueException("the number is out of range");
        }
        return decimal;
    }

    private static Double toDouble(Object value) {
        if (value instanceof Float single) {
            return single.doubleValue();
        }
        if (NOT_FINITE.contains(value.toString())) {
            return Double.valueOf(value.toString());
        }
        BigDecimal decimal = toDecimal(value);
        requireInRange(decimal, decimal.doubleValue());
        return isNegative(value) ? -Math.abs(decimal.doubleValue()) : decimal.doubleValue();
    }

    private static Float toFloat(Object value) {
        if (NOT_FINITE.contains(value.toString())) {
            return Float.valueOf(value.toString());
        }
        BigDecimal decimal = toDecimal(value);
        float nearest = value instanceof Double wide ? wide.floatValue() : decimal.floatValue();
        requireInRange(decimal, nearest);
        return isNegative(value) ? -Math.abs(nearest) : nearest;
    }

    /** A BigDecimal forgets the sign of -0.0. */
    private static boolean isNegative(Object number) {
        return number.toString().strip().startsWith("-");
    }

    private static String toJson(Object value) {
        if (value instanceof Number && NOT_FINITE.contains(value.toString())) {
            throw new BadValueException("JSON has neither NaN nor infinity");
        }
        if (value instanceof byte[]) {
            // They would become a string of Base64, though they may well spell a document.
            throw new BadValueException("the value is bytes, which are not JSON: convert them to text first");
        }
        return value instanceof CharSequence ? value.toString() : Json.write(value);
    }

    private static void requireInRange(BigDecimal exact, double nearest) {
        if (Double.isInfinite(nearest) || (nearest == 0 && exact.signum() != 0)) {
            throw new BadValueException("the number is out of range");
        }
    }

    private static byte[] toBinary(Object value) {
        if (value instanceof UUID uuid) {
            return ByteBuffer.allocate(16)
                    .putLong(uuid.getMostSignificantBits())
                    .putLong(uuid.getLeastSignificantBits())
                    .array();
        }
        if (value instanceof CharSequence text) {
            Matcher hex = HEX_TEXT.matcher(text);
            if (hex.matches() && hex.group(1).length() % 2 == 0) {
                return HexFormat.of().parseHex(hex.group(1));
            }
        }
        throw BadValueException.refused(value, "binary data, which as text is 0x and pairs of hexadecimal digits");
    }

    private static UUID toUuid(Object value) {
        if (value instanceof byte[] bytes && bytes.length == 16) {
            ByteBuffer buffer = ByteBuffer.wrap(bytes);
            return new UUID(buffer.getLong(), buffer.getLong());
        }
        // UUID.fromString alone would take "1-2-3-4-5".
        Matcher parts = UUID_TEXT.matcher(value.toString().strip());
        if (!parts.matches()) {
            throw BadValueException.refused(value, "a UUID");
        }
        return UUID.fromString(parts.replaceFirst("$1-$2-$3-$4-$5"));
    }
}
