package io.github.camelpipeline.internal.step;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.internal.value.time.DatePattern;
import io.github.camelpipeline.rows.ConversionException;
import io.github.camelpipeline.rows.ValueType;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The conversions of pipeline-convert. */
public final class Converting {
    private static final Map<String, ValueType> TYPES = Map.ofEntries(
            Map.entry("int", ValueType.INTEGER),
            Map.entry("integer", ValueType.INTEGER),
            Map.entry("long", ValueType.LONG),
            Map.entry("double", ValueType.DOUBLE),
            Map.entry("decimal", ValueType.DECIMAL),
            Map.entry("date", ValueType.DATE),
            Map.entry("time", ValueType.TIME),
            Map.entry("dateTime", ValueType.DATE_TIME),
            Map.entry("offsetDateTime", ValueType.OFFSET_DATE_TIME),
            Map.entry("uuid", ValueType.UUID),
            Map.entry("boolean", ValueType.BOOLEAN),
            Map.entry("string", ValueType.TEXT));
    private static final String NULLABLE = "nullable";

    private final Locale locale;
    private final Function<String, Function<Object, ? extends @Nullable Object>> beans;
    private final Function<String, @Nullable Class<?>> classes;

    public Converting(
            String locale,
            Function<String, Function<Object, ? extends @Nullable Object>> beans,
            Function<String, @Nullable Class<?>> classes) {
        this.locale = localeOf(locale, Locale.ROOT);
        this.beans = beans;
        this.classes = classes;
    }

    /** The type that a conversion of this name gives, if it is a plain one. */
    public static Optional<ValueType> typeOf(String conversion) {
        return Optional.ofNullable(TYPES.get(conversion));
    }

    private static Locale localeOf(String tag, Locale otherwise) {
        Locale named = Locale.forLanguageTag(tag.replace('_', '-'));
        if (!tag.isEmpty() && !Arrays.asList(Locale.getISOLanguages()).contains(named.getLanguage())) {
            throw new SetupException("There is no locale " + tag + ": name one such as de-DE");
        }
        return tag.isEmpty() ? otherwise : named;
    }

    public ValueRule compile(List<Call> calls) {
        boolean nullable = calls.stream().anyMatch(call -> call.name().equals(NULLABLE));
        return calls.stream()
                .filter(call -> !call.name().equals(NULLABLE))
                .map(call -> compile(call, nullable))
                .reduce(ValueRule::then)
                .orElseThrow(() -> new IllegalArgumentException("name a type before nullable"));
    }

    private ValueRule compile(Call call, boolean nullable) {
        if (call.name().startsWith("#")) {
            return ValueRule.of(beans.apply(call.taking(0, 0).name()));
        }
        if (call.name().equals("enum") || call.name().equals("exactEnum")) {
            return constants(call.taking(1, Integer.MAX_VALUE), nullable);
        }
        if (call.name().equals("words")) {
            call.taking(2, 2);
            return rule(
                    String.class,
                    true,
                    value -> call.at((Boolean) Conversions.convert(value, ValueType.BOOLEAN) ? 0 : 1));
        }
        ValueType type = TYPES.get(call.name());
        if (type == null) {
            throw new IllegalArgumentException("there is no conversion " + call.name()
                    + Nearest.hint(
                            call.name(),
                            Stream.concat(TYPES.keySet().stream(), Stream.of("enum", "exactEnum", "words", NULLABLE))
                                    .toList()));
        }
        call.taking(0, type == ValueType.UUID ? 0 : 2);
        if (type == ValueType.TEXT) {
            Function<Object, String> format = format(call.at(0), localeOf(call.at(1), locale));
            return (value, before) -> value == null ? null : guarded(value, String.class, format);
        }
        Function<String, Object> parser = parser(type, call);
        return rule(
                type.javaType(),
                nullable,
                value -> Conversions.convert(value instanceof String text ? parser.apply(text.strip()) : value, type));
    }

    private Function<String, Object> parser(ValueType type, Call call) {
        if (type == ValueType.BOOLEAN && !call.arguments().isEmpty()) {
            call.taking(2, 2);
            return text -> {
                if (!text.equalsIgnoreCase(call.at(0)) && !text.equalsIgnoreCase(call.at(1))) {
                    throw new BadValueException("the text is neither " + call.at(0) + " nor " + call.at(1));
                }
                return text.equalsIgnoreCase(call.at(0));
            };
        }
        if (Number.class.isAssignableFrom(type.javaType())) {
            return new NumberPattern(call.at(0), localeOf(call.at(1), locale))::parse;
        }
        return call.at(0).isEmpty()
                ? text -> text
                : DatePattern.ofEither(call.at(0), localeOf(call.at(1), locale))::parse;
    }

    /** Only the value tells whether a pattern is for numbers or for dates, so it must be sound as one of them. */
    private static Function<Object, String> format(String pattern, Locale locale) {
        boolean forNumbers = NumberPattern.isOne(pattern);
        NumberPattern numbers = forNumbers || pattern.isEmpty() ? new NumberPattern(pattern, locale) : null;
        DatePattern dates = numbers == null ? DatePattern.ofEither(pattern, locale) : null;
        return value -> {
            if (numbers != null && value instanceof Number number) {
                return numbers.format(number);
            }
            if (dates != null && (value instanceof TemporalAccessor || value instanceof java.util.Date)) {
                return dates.format((TemporalAccessor)
                        (ValueType.of(value) != ValueType.OTHER
                                ? value
                                : Conversions.convert(value, ValueType.OFFSET_DATE_TIME)));
            }
            if (!pattern.isEmpty()) {
                throw new BadValueException("the pattern " + pattern + " is for " + (forNumbers ? "numbers" : "dates"));
            }
            return Conversions.toText(value);
        };
    }

    private ValueRule constants(Call call, boolean nullable) {
        Class<?> type = call.arguments().size() == 1 ? classes.apply(call.only()) : String.class;
        if (type == null || (call.arguments().size() == 1 && !type.isEnum())) {
            throw new IllegalArgumentException(call.name() + " takes the name of an enum class, or two or more words");
        }
        List<?> all = type.isEnum() ? List.of(type.getEnumConstants()) : call.arguments();
        Map<String, Object> exact = new LinkedHashMap<>();
        all.forEach(constant -> exact.put(Conversions.toText(constant), constant));
        Map<String, Object> loose = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        loose.putAll(call.name().equals("enum") ? exact : Map.of());
        return rule(type, nullable, value -> {
            String text = Conversions.toText(value).strip();
            Object constant = exact.getOrDefault(text, loose.get(text));
            if (constant == null) {
                throw new BadValueException("the text is none of " + exact.keySet());
            }
            return constant;
        });
    }

    private static ValueRule rule(Class<?> target, boolean nullable, Function<Object, ?> conversion) {
        return (value, type) -> {
            if (value != null && !(value instanceof String text && TextRules.isBlank(text))) {
                return guarded(value, target, conversion);
            }
            if (!nullable) {
                throw new ConversionException(value, target, "the value is empty: add nullable to allow that");
            }
            return null;
        };
    }

    private static Object guarded(Object value, Class<?> target, Function<Object, ?> conversion) {
        try {
            return conversion.apply(value);
        } catch (BadValueException e) {
            throw new ConversionException(value, target, String.valueOf(e.getMessage()));
        }
    }
}
