package io.github.camelpipeline;

import io.github.camelpipeline.internal.database.Names;
import io.github.camelpipeline.internal.database.SetupException;
import io.github.camelpipeline.internal.step.FunctionSource;
import io.github.camelpipeline.internal.step.Nearest;
import io.github.camelpipeline.internal.value.BadValueException;
import io.github.camelpipeline.internal.value.Records;
import io.github.camelpipeline.internal.value.RowsReader;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.Row;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Expression;
import org.apache.camel.Predicate;
import org.jspecify.annotations.Nullable;

/** What a transform does to one row: its function, and then set, filter and require. */
final class RowFunction {
    private final @Nullable Function<Object, ? extends @Nullable Object> function;
    private final @Nullable Records<?> records;
    private final List<String> needed;
    private final Map<String, Expression> set;
    private final @Nullable Predicate filter;
    private final @Nullable Predicate require;
    private final String requirement;
    private final Duration timeout;

    RowFunction(TransformEndpoint options) {
        CamelContext context = options.getCamelContext();
        this.function =
                options.getFunction() == null ? null : Mappings.function(context, options.getFunction(), "function");
        this.records = options.getInputType() == null ? null : new Records<>(options.getInputType());
        this.needed = records == null ? List.of() : records.columns();
        this.set = Mappings.expressions(context, options.getSet());
        this.filter = predicate(context, options.getFilter());
        this.require = predicate(context, options.getRequire());
        this.requirement = options.getRequire() instanceof String text ? text : "the step's requirement";
        this.timeout = options.getParallelOptions().getTimeout();
    }

    private static @Nullable Predicate predicate(CamelContext context, @Nullable Object given) {
        if (given == null) {
            return null;
        }
        Predicate predicate = Mappings.bean(context, given) instanceof Predicate bean
                ? bean
                : ExactPredicate.of(context, given.toString());
        predicate.init(context);
        return predicate;
    }

    /** The new row, or null for none. */
    @Nullable
    Map<String, ?> apply(Exchange exchange, Row input) {
        Map<String, @Nullable Object> row = new LinkedHashMap<>(input);
        if (function != null) {
            Object result = FunctionSource.settled(
                    function.apply(records == null ? row : record(records, input, row)), timeout);
            if (result == null) {
                return null;
            }
            row = new LinkedHashMap<>(RowsReader.map(result));
        }
        if (set.isEmpty() && filter == null && require == null) {
            return row;
        }
        Exchange scratch = exchange.copy();
        scratch.getMessage().setBody(Collections.unmodifiableMap(new LinkedHashMap<>(row)));
        for (Map.Entry<String, Expression> column : set.entrySet()) {
            row.put(
                    Names.match(column.getKey(), List.copyOf(row.keySet()), name -> name)
                            .orElse(column.getKey()),
                    column.getValue().evaluate(scratch, Object.class));
        }
        scratch.getMessage().setBody(row);
        if (filter != null && !filter.matches(scratch)) {
            return null;
        }
        if (require != null && !require.matches(scratch)) {
            throw new BadValueException("the row does not meet " + requirement);
        }
        return row;
    }

    private Object record(Records<?> type, Row input, Map<String, ?> values) {
        for (String column : needed) {
            if (!values.containsKey(column)
                    && Records.match(column, values.keySet()).isEmpty()) {
                List<String> all =
                        input.toRows().columns().stream().map(Column::name).toList();
                if (Records.match(column, all).isEmpty()) {
                    throw new SetupException("The rows have no column " + column + ", which inputType needs"
                            + Nearest.hint(column, all));
                }
            }
        }
        return type.apply(values);
    }
}
