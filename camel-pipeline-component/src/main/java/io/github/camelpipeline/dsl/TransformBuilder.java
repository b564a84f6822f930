package io.github.camelpipeline.dsl;

import java.util.Map;
import java.util.function.Function;
import org.apache.camel.Expression;
import org.apache.camel.Predicate;
import org.jspecify.annotations.Nullable;

/** Builds a {@code pipeline-transform} step. */
public final class TransformBuilder extends ParallelBuilder<TransformBuilder> {
    TransformBuilder(String name) {
        super("pipeline-transform", name);
    }

    @Override
    TransformBuilder self() {
        return this;
    }

    /** The function gets a copy of the row, and returns a map, a record or a bean, or null for no row. */
    public TransformBuilder function(Function<Map<String, @Nullable Object>, ? extends @Nullable Object> function) {
        return option("function", reference(function));
    }

    public <T extends Record> TransformBuilder function(
            Class<T> type, Function<? super T, ? extends @Nullable Object> function) {
        return option("inputType", type).option("function", reference(function));
    }

    public TransformBuilder set(String column, Expression value) {
        return option("set." + column, reference(value));
    }

    public TransformBuilder filter(Predicate keeps) {
        return option("filter", reference(keeps));
    }

    public TransformBuilder require(Predicate holds) {
        return option("require", reference(holds));
    }

    public TransformBuilder select(String... columns) {
        return option("select", names(columns));
    }

    public TransformBuilder drop(String... columns) {
        return option("drop", names(columns));
    }

    public TransformBuilder rename(String column, String to) {
        return option("rename." + column, to);
    }
}
