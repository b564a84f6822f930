package io.github.camelpipeline.internal.step;

import io.github.camelpipeline.rows.ValueType;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What is done to each value of a column, NULL included. */
@FunctionalInterface
public interface ValueRule {
    /** The type is the column's before the step. */
    @Nullable
    Object apply(@Nullable Object value, ValueType type);

    /** A rule that leaves NULL alone. */
    static ValueRule of(Function<Object, ? extends @Nullable Object> function) {
        return (value, type) -> value == null ? null : function.apply(value);
    }

    default ValueRule then(ValueRule next) {
        return (value, type) -> next.apply(apply(value, type), type);
    }
}
