package io.github.camelpipeline.internal.camel.producer;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.step.FunctionSource;
import io.github.camelpipeline.internal.step.Nearest;
import io.github.camelpipeline.internal.value.RecordMapper;
import io.github.camelpipeline.internal.value.RowsReader;
import io.github.camelpipeline.internal.value.error.BadValueException;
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
public final class RowFunction {
    private final @Nullable Function<Object, ? extends @Nullable Object> function;
    private final @Nullable RecordMapper<?> records;
    private final List<String> needed;
    private final Map<String, Expression> set;
    private final @Nullable Predicate filter;
    private final @Nullable Predicate require;
    private final String requirement;
    private final Duration timeout;

    /** The parameters are the options of pipeline-transform, as the user gave them. */
    public RowFunction(
            CamelContext context,
            @Nullable Object function,
            @Nullable Class<?> inputType,
            Map<String, Object> set,
            @Nullable Object filter,
            @Nullable Object require,
            Duration timeout) {
        this.function = function == null ? null : Mappings.function(context, function, "function");
        this.records = inputType == null ? null : new RecordMapper<>(inputType);
        this.needed = records == null ? List.of() : records.columns();
        this.set = Mappings.expressions(context, set);
        this.filter = predicate(context, filter);
        this.require = predicate(context, require);
        this.requirement = require instanceof String text ? text : "the step's requirement";
        this.timeout = timeout;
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
    public Map<String, ?> apply(Exchange exchange, Row input) {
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

    private Object record(RecordMapper<?> type, Row input, Map<String, ?> values) {
        for (String column : needed) {
            if (!values.containsKey(column)
                    && RecordMapper.match(column, values.keySet()).isEmpty()) {
                List<String> all =
                        input.toRows().columns().stream().map(Column::name).toList();
                if (RecordMapper.match(column, all).isEmpty()) {
                    throw new SetupException("The rows have no column " + column + ", which inputType needs"
                            + Nearest.hint(column, all));
                }
            }
        }
        return type.apply(values);
    }
}
