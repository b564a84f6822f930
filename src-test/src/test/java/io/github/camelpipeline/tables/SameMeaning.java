package io.github.camelpipeline.tables;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.camelpipeline.testing.Engine;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.UUID;

/** Decides whether a target's cell means what the source's does. Another spelling passes; a rounded value does not. */
final class SameMeaning {
    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS, DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private final Site source;

    /** The source is asked to read back text that only it understands. */
    SameMeaning(Site source) {
        this.source = source;
    }

    boolean holds(ColumnType type, Object sent, Object arrived) {
        if (sent == null || arrived == null) {
            return sent == arrived;
        }
        if (sent.equals(arrived)) {
            return true;
        }
        if (sent instanceof String one && arrived instanceof String other) {
            return sameText(type, one, other);
        }
        if (arrived instanceof String text) {
            return same(sent, parseLike(sent, text)) || readsBack(type, sent, text);
        }
        if (sent instanceof String text) {
            // Text may become a number only where it stood for one, or '007' would pass as 7.
            boolean meantAsText = type.family() == Family.TEXT && !type.sql().isEmpty();
            return !meantAsText && same(parseLike(arrived, text), arrived);
        }
        return same(sent, arrived);
    }

    private boolean sameText(ColumnType type, String sent, String arrived) {
        return switch (type.family()) {
            case PADDED_TEXT -> sent.replaceFirst(" +\\z", "").equals(arrived.replaceFirst(" +\\z", ""));
            case JSON -> json(sent) != null && same(json(sent), json(arrived));
            // SQLite keeps these as text.
            case DATE, TIMESTAMP, INSTANT -> Cells.moment(sent).equals(Cells.moment(arrived));
            case TIME -> Cells.clock(sent).equals(Cells.clock(arrived));
            case UUID -> sent.replace("-", "").equalsIgnoreCase(arrived.replace("-", ""));
            case NATIVE -> readsBack(type, sent, arrived);
            default -> false;
        };
    }

    private boolean readsBack(ColumnType type, Object sent, String text) {
        return type.family().isExotic()
                && source.engine() != Engine.MARIADB
                && same(sent, TableContents.cast(source, text, type.sql()));
    }

    /** The text as a cell of the same kind as the model, or null if it is none. */
    private static Object parseLike(Object model, String text) {
        try {
            if (model instanceof Number) {
                return switch (text.toLowerCase(Locale.ROOT)) {
                    case "true", "t" -> BigDecimal.ONE;
                    case "false", "f" -> BigDecimal.ZERO;
                    case "inf" -> Double.POSITIVE_INFINITY;
                    case "-inf" -> Double.NEGATIVE_INFINITY;
                    default -> Cells.number(text);
                };
            }
            if (model instanceof Cells.Moment || model instanceof Cells.OffCalendar) {
                return Cells.moment(text);
            }
            if (model instanceof Cells.Clock) {
                return Cells.clock(text);
            }
            if (model instanceof Cells.Bits) {
                return parseLike(BigDecimal.ONE, text);
            }
            if (model instanceof UUID) {
                return new Cells.Bytes(text.replace("-", "").toLowerCase(Locale.ROOT));
            }
            if (model instanceof Cells.Bytes) {
                return text.startsWith("0x")
                        ? new Cells.Bytes(text.substring(2).toLowerCase(Locale.ROOT))
                        : new Cells.Bytes(text.getBytes(StandardCharsets.UTF_8));
            }
            return model instanceof JsonNode ? json(text) : null;
        } catch (NumberFormatException e) {
            return null;
        }
    }

    private static boolean same(Object sent, Object arrived) {
        Object one = plain(sent);
        Object other = plain(arrived);
        if (one instanceof Number first && other instanceof Number second) {
            return sameNumber(first, second);
        }
        if (one instanceof JsonNode first && other instanceof JsonNode second) {
            return first.equals(SameMeaning::compareJsonValues, second);
        }
        return one != null && one.equals(other);
    }

    private static Object plain(Object cell) {
        if (cell instanceof UUID uuid) {
            return new Cells.Bytes(uuid.toString().replace("-", ""));
        }
        return cell instanceof Cells.Bits bits ? bits.number() : cell;
    }

    private static int compareJsonValues(JsonNode one, JsonNode other) {
        if (one.isNumber() && other.isNumber()) {
            return one.decimalValue().compareTo(other.decimalValue());
        }
        return one.equals(other) ? 0 : 1;
    }

    /** A binary fraction stands for its exact value, and for the shorter decimals that name it, as 0.1 does. */
    private static boolean sameNumber(Number sent, Number arrived) {
        if (sent instanceof BigDecimal one && arrived instanceof BigDecimal other) {
            return one.compareTo(other) == 0;
        }
        if (sent instanceof BigDecimal decimal) {
            return names(decimal, arrived);
        }
        if (arrived instanceof BigDecimal decimal) {
            return names(decimal, sent);
        }
        if (sent.doubleValue() == arrived.doubleValue()) {
            return true;
        }
        if (!Double.isFinite(sent.doubleValue()) || !Double.isFinite(arrived.doubleValue())) {
            return Double.isNaN(sent.doubleValue()) && Double.isNaN(arrived.doubleValue());
        }
        return (sent instanceof Float && names(shortest(arrived.doubleValue()), sent))
                || (arrived instanceof Float && names(shortest(sent.doubleValue()), arrived));
    }

    private static boolean names(BigDecimal decimal, Number binary) {
        double parsed =
                binary instanceof Float ? Float.parseFloat(decimal.toString()) : Double.parseDouble(decimal.toString());
        if (!Double.isFinite(parsed) || parsed != binary.doubleValue()) {
            return false;
        }
        BigDecimal exact = new BigDecimal(parsed);
        MathContext digits = new MathContext(decimal.stripTrailingZeros().precision());
        // Java's own text for a float or double is not always the nearest decimal of its length.
        return exact.round(digits).compareTo(decimal) == 0
                || new BigDecimal(binary.toString()).compareTo(decimal) == 0
                || BigDecimal.valueOf(parsed).compareTo(decimal) == 0;
    }

    private static BigDecimal shortest(double value) {
        for (int digits = 1; ; digits++) {
            BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits));
            if (Double.parseDouble(rounded.toString()) == value) {
                return rounded;
            }
        }
    }

    /** Null if the text is no JSON. */
    static JsonNode json(String text) {
        try {
            return JSON.readTree(text);
        } catch (JsonProcessingException e) {
            return null;
        }
    }
}
