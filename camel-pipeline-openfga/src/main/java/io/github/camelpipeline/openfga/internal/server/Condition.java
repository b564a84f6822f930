package io.github.camelpipeline.openfga.internal.server;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.github.camelpipeline.internal.value.Json;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The condition of a tuple. Two are equal if the server would store the same.
 *
 * @param context a JSON object with its keys in order; null if it would be empty
 */
public record Condition(String name, @Nullable String context) {
    /** The context is a JSON object, or empty. */
    public static Condition of(String name, JsonNode context) {
        return new Condition(name, context.isEmpty() ? null : Json.write(canonical(context)));
    }

    /** The server keeps every number as a double, and the keys in no order. */
    private static Object canonical(JsonNode value) {
        if (value.isObject()) {
            Map<String, Object> sorted = new TreeMap<>();
            value.properties().forEach(each -> sorted.put(each.getKey(), canonical(each.getValue())));
            return sorted;
        } else if (value.isArray()) {
            return value.valueStream().map(Condition::canonical).toList();
        } else if (value.isNumber()) {
            double number = value.doubleValue();
            if (number == Math.rint(number) && Math.abs(number) < 0x1p64) {
                return new BigDecimal(number).toBigInteger();
            }
            return number;
        }
        return value;
    }

    /** Whether it holds a number that no double comes near, or a whole number that the server would round to another. */
    public static boolean wouldChange(JsonNode value) {
        if (!value.isNumber()) {
            return value.valueStream().anyMatch(Condition::wouldChange);
        }
        double stored = value.doubleValue();
        return Double.isInfinite(stored)
                || (value.isIntegralNumber() && new BigDecimal(stored).compareTo(value.decimalValue()) != 0);
    }

    /** An empty object stands for none, since that is what the SQL datastores compare a repeated write with. */
    JsonNode contextAsJson() {
        try {
            return Json.MAPPER.readTree(context == null ? "{}" : context);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}
