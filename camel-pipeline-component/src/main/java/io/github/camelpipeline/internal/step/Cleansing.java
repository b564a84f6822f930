package io.github.camelpipeline.internal.step;

import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The operations of pipeline-cleanse, by name. Where kinds of value share a name, the value or the argument tells which is meant. */
public final class Cleansing {
    private final Map<String, Function<Call, ValueRule>> operations = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** The zone is that of times without an offset. */
    public Cleansing(@Nullable ZoneId zone) {
        TextRules.addTo(operations);
        NumberRules.addTo(operations);
        TimeRules times = new TimeRules(zone);
        times.addTo(operations);
        ListRules.addTo(operations);
        operations.put(
                "truncate",
                call -> call.only().matches("-?\\d+") ? TextRules.truncate(call.count(0)) : TimeRules.truncate(call));
        operations.put(
                "clamp",
                call -> call.taking(2, 2).at(0).matches("[-+]?[\\d.]+([eE][-+]?\\d+)?")
                        ? NumberRules.clamp(call.at(0), call.at(1))
                        : times.clamp(call));
        operations.put("removeWhitespace", call -> {
            call.taking(0, 0);
            return (value, type) -> (value instanceof String && type != ValueType.JSON
                            ? TextRules.NO_WHITESPACE
                            : ListRules.NO_BLANKS)
                    .apply(value, type);
        });
        operations.put("defaultIfNull", call -> {
            String given = call.only();
            return (value, type) -> value != null
                    ? value
                    : TimeRules.isTime(type) && given.startsWith("now")
                            ? times.moment(given, type)
                            : literal(given, type);
        });
    }

    public ValueRule compile(List<Call> calls) {
        return calls.stream().map(this::compile).reduce(ValueRule::then).orElseThrow();
    }

    private ValueRule compile(Call call) {
        Function<Call, ValueRule> operation = operations.get(call.name());
        if (operation == null) {
            throw new IllegalArgumentException(
                    "there is no operation " + call.name() + Nearest.hint(call.name(), operations.keySet()));
        }
        return operation.apply(call);
    }

    /** A column of nothing but NULL may have no type, and a number must still be one. */
    static Object literal(String text, ValueType type) {
        return type == ValueType.OTHER && text.matches("-?(0|[1-9]\\d*)(\\.\\d+)?")
                ? new BigDecimal(text)
                : Conversions.convert(text, type);
    }

    /** An operation without arguments. */
    static Function<Call, ValueRule> plain(ValueRule rule) {
        return call -> {
            call.taking(0, 0);
            return rule;
        };
    }

    static BadValueException wrongKind(Object value, String wanted) {
        return new BadValueException("the operation is for " + wanted + ", not for a "
                + value.getClass().getSimpleName() + ": convert the column first");
    }
}
