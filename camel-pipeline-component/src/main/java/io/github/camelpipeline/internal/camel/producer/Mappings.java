package io.github.camelpipeline.internal.camel.producer;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.step.ColumnSpecs;
import io.github.camelpipeline.internal.write.Mapping;
import io.github.camelpipeline.options.MappingOptions;
import io.github.camelpipeline.rows.Row;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Expression;
import org.apache.camel.support.EndpointHelper;
import org.apache.camel.support.ExchangeHelper;
import org.jspecify.annotations.Nullable;

/** Resolves the beans and expressions that the writer's mapping options name. */
public final class Mappings {
    private Mappings() {}

    public static Mapping of(CamelContext context, MappingOptions options, @Nullable String columnSpec) {
        Map<String, Function<Object, ? extends @Nullable Object>> converters = new LinkedHashMap<>();
        options.getConverter()
                .forEach((column, bean) -> converters.put(column, function(context, bean, "converter." + column)));
        return new Mapping(
                texts(options.getColumn()),
                Names.list(options.getIgnoreFields()),
                resolver(context, options.getNameResolver()),
                converters,
                texts(options.getJson()),
                new ColumnSpecs(columnSpec, false));
    }

    static Map<String, Expression> expressions(CamelContext context, Map<String, Object> option) {
        Map<String, Expression> expressions = new LinkedHashMap<>();
        option.forEach((column, given) -> {
            Expression expression = bean(context, given) instanceof Expression bean
                    ? bean
                    : context.resolveLanguage("simple").createExpression(given.toString());
            expression.init(context);
            expressions.put(column, expression);
        });
        return expressions;
    }

    /** The expressions as functions of a row, which see the exchange's headers and the row as its body. */
    static Map<String, Function<Row, ? extends @Nullable Object>> on(
            Exchange exchange, Map<String, Expression> expressions) {
        if (expressions.isEmpty()) {
            return Map.of();
        }
        Exchange scratch = ExchangeHelper.createCopy(exchange, true);
        Map<String, Function<Row, ? extends @Nullable Object>> functions = new LinkedHashMap<>();
        expressions.forEach((column, expression) -> functions.put(column, row -> {
            scratch.getMessage().setBody(row);
            return expression.evaluate(scratch, Object.class);
        }));
        return functions;
    }

    private static UnaryOperator<String> resolver(CamelContext context, @Nullable Object given) {
        if (given == null) {
            return UnaryOperator.identity();
        }
        if ("snake_case".equals(given)) {
            return Names::snakeCase;
        }
        Function<Object, ? extends @Nullable Object> bean =
                function(context, given, "nameResolver, unless it is snake_case,");
        return name -> Objects.toString(bean.apply(name), name);
    }

    /** A value of a class that the bean does not take fails as that row's ClassCastException. */
    @SuppressWarnings("unchecked")
    public static Function<Object, ? extends @Nullable Object> function(
            CamelContext context, Object given, String option) {
        if (bean(context, given) instanceof Function<?, ?> function) {
            return (Function<Object, ?>) function;
        }
        throw new SetupException(option + " must name a bean that is a java.util.function.Function, as #name");
    }

    public static Object bean(CamelContext context, Object given) {
        return given instanceof String text && EndpointHelper.isReferenceParameter(text)
                ? EndpointHelper.resolveReferenceParameter(context, text, Object.class)
                : given;
    }

    public static Map<String, String> texts(Map<String, Object> option) {
        Map<String, String> texts = new LinkedHashMap<>();
        option.forEach((name, value) -> texts.put(name, value.toString()));
        return texts;
    }
}
