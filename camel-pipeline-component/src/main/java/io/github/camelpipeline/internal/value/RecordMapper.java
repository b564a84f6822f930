package io.github.camelpipeline.internal.value;

import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ConversionException;
import io.github.camelpipeline.rows.PipelineColumn;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes records from rows. A component takes the column of its name, whatever the case and underscores. */
public final class RecordMapper<T> implements Function<Map<String, ?>, T> {
    private final RecordComponent[] parts;
    private final Constructor<T> constructor;

    public RecordMapper(Class<T> type) {
        if (!type.isRecord()) {
            throw new IllegalArgumentException(type.getName() + " is no record: correct inputType");
        }
        this.parts = type.getRecordComponents();
        try {
            this.constructor = type.getDeclaredConstructor(
                    Arrays.stream(parts).map(RecordComponent::getType).toArray(Class<?>[]::new));
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException(e);
        }
        constructor.setAccessible(true);
    }

    /** The columns that the components want; those to be ignored have none. */
    public List<String> columns() {
        return Arrays.stream(parts)
                .map(RecordMapper::columnOf)
                .filter(Objects::nonNull)
                .toList();
    }

    /** The one of these names that a component means. */
    public static Optional<String> match(String wanted, Collection<String> names) {
        return names.contains(wanted)
                ? Optional.of(wanted)
                : names.stream()
                        .filter(name -> name.replaceAll("[_ ]", "").equalsIgnoreCase(wanted.replace("_", "")))
                        .findFirst();
    }

    private static @Nullable String columnOf(RecordComponent part) {
        PipelineColumn annotation = part.getAccessor().getAnnotation(PipelineColumn.class);
        return annotation != null && annotation.ignore()
                ? null
                : annotation == null || annotation.value().isEmpty() ? part.getName() : annotation.value();
    }

    @Override
    public T apply(Map<String, ?> row) {
        @Nullable Object[] values = new Object[parts.length];
        for (int place = 0; place < parts.length; place++) {
            String column = columnOf(parts[place]);
            Class<?> type = parts[place].getType();
            Object value = column == null
                    ? java.lang.reflect.Array.get(java.lang.reflect.Array.newInstance(type, 1), 0)
                    : match(column, row.keySet()).<Object>map(row::get).orElse(null);
            try {
                if (value == null && type.isPrimitive()) {
                    throw new BadValueException("the component is primitive");
                }
                values[place] = value == null ? null : Beans.as(type, value);
            } catch (BadValueException e) {
                throw new ConversionException(value, type, "in column " + column + ", " + e.getMessage());
            }
        }
        try {
            return constructor.newInstance(values);
        } catch (ReflectiveOperationException e) {
            throw e.getCause() instanceof RuntimeException refusal ? refusal : new IllegalStateException(e);
        }
    }
}
