package io.github.camelpipeline.dsl;

import io.github.camelpipeline.internal.step.Call;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Builds a {@code pipeline-convert} step. */
public final class ConvertBuilder extends StepBuilder<ConvertBuilder> {
    private static final Map<Class<?>, String> TYPES = Map.of(
            Integer.class,
            "int",
            Long.class,
            "long",
            Double.class,
            "double",
            BigDecimal.class,
            "decimal",
            Boolean.class,
            "boolean",
            String.class,
            "string",
            LocalDate.class,
            "date",
            LocalTime.class,
            "time",
            LocalDateTime.class,
            "dateTime",
            OffsetDateTime.class,
            "offsetDateTime");

    ConvertBuilder(String name) {
        super("pipeline-convert", name);
    }

    @Override
    ConvertBuilder self() {
        return this;
    }

    /** The type is an enum, {@code UUID}, or a class that a {@link io.github.camelpipeline.rows.ValueType} names. */
    public ConvertBuilder to(String column, Class<?> type) {
        return type.isEnum() ? add(column, "enum", type.getName()) : add(column, nameOf(type));
    }

    public ConvertBuilder to(String column, Class<?> type, String pattern) {
        return add(column, nameOf(type), pattern);
    }

    /** The pattern may be empty. */
    public ConvertBuilder to(String column, Class<?> type, String pattern, Locale locale) {
        return add(column, nameOf(type), pattern, locale.equals(Locale.ROOT) ? "" : locale.toLanguageTag());
    }

    /** As {@link #to}, but the case must match. */
    public ConvertBuilder toExactEnum(String column, Class<? extends Enum<?>> type) {
        return add(column, "exactEnum", type.getName());
    }

    public ConvertBuilder toBoolean(String column, String yes, String no) {
        return add(column, "boolean", yes, no);
    }

    public ConvertBuilder toWords(String column, String yes, String no) {
        return add(column, "words", yes, no);
    }

    public <T> ConvertBuilder with(
            String column, Class<T> from, Function<? super T, ? extends @Nullable Object> converter) {
        Function<Object, @Nullable Object> untyped = value -> converter.apply(from.cast(value));
        return add(column, reference(untyped));
    }

    /** Empty text and NULL in the column give NULL, and no bad row. */
    public ConvertBuilder nullable(String column) {
        return add(column, "nullable");
    }

    private ConvertBuilder add(String column, String name, String... arguments) {
        return call(column, new Call(name, List.of(arguments)).toString());
    }

    private static String nameOf(Class<?> type) {
        String name = type == UUID.class ? "uuid" : TYPES.get(type);
        if (name == null) {
            throw new IllegalArgumentException(
                    "There is no conversion to " + type.getName() + ": give a converter to with()");
        }
        return name;
    }
}
