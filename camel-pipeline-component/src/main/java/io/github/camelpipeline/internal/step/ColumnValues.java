package io.github.camelpipeline.internal.step;

import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.ConversionException;
import io.github.camelpipeline.rows.Row;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.ValueType;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Computes a column's values so that a failure costs only its row. */
public final class ColumnValues {
    private ColumnValues() {}

    /** Turns each value of a column that is not NULL. */
    public static Rows map(
            Rows rows,
            int place,
            Function<Object, ? extends @Nullable Object> function,
            Map<Integer, RowFailure> failures) {
        String name = rows.columns().get(place).name();
        @Nullable Object[] values = new Object[rows.size()];
        for (int row = 0; row < values.length; row++) {
            Object value = rows.value(row, place);
            try {
                values[row] = value == null || failures.containsKey(row) ? null : function.apply(value);
            } catch (RuntimeException e) {
                failures.put(row, failure(row, name, value, e));
            }
        }
        return rows.mapColumn(place, typeOf(values, ValueType.OTHER), row -> values[row]);
    }

    /** Adds a column, computed from each row of other rows of the same size. */
    public static Rows add(
            Rows rows,
            String name,
            Rows from,
            Function<Row, ? extends @Nullable Object> function,
            Map<Integer, RowFailure> failures) {
        @Nullable Object[] values = new Object[rows.size()];
        for (int row = 0; row < values.length; row++) {
            try {
                values[row] = failures.containsKey(row) ? null : function.apply(from.get(row));
            } catch (RuntimeException e) {
                failures.put(row, failure(row, name, null, e));
            }
        }
        return rows.withColumn(new Column(name, typeOf(values, ValueType.OTHER)), row -> values[row]);
    }

    static RowFailure failure(int row, @Nullable String column, @Nullable Object value, RuntimeException cause) {
        if (cause instanceof BadValueException) {
            String reason = String.valueOf(cause.getMessage());
            return new RowFailure(row, column, value, reason, reason, null);
        }
        if (cause instanceof ConversionException) {
            String reason = String.valueOf(cause.getMessage());
            return new RowFailure(row, column, value, reason, reason, cause);
        }
        // Such a message often quotes the value.
        return new RowFailure(
                row, column, value, "its function threw " + cause.getClass().getSimpleName(), cause.toString(), cause);
    }

    /** The type of all the values. It is the given one if that fits. */
    static ValueType typeOf(@Nullable Object[] values, ValueType before) {
        Object first = null;
        for (Object value : values) {
            if (first != null && value != null && value.getClass() != first.getClass()) {
                return ValueType.OTHER;
            }
            first = first == null ? value : first;
        }
        return first == null || first.getClass() == before.javaType() ? before : ValueType.of(first);
    }
}
