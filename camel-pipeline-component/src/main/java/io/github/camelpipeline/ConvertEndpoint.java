package io.github.camelpipeline;

import io.github.camelpipeline.internal.batch.RowStep;
import io.github.camelpipeline.internal.camel.producer.CompiledStep;
import io.github.camelpipeline.internal.camel.producer.Mappings;
import io.github.camelpipeline.internal.step.ColumnStep;
import io.github.camelpipeline.internal.step.Converting;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;
import org.apache.camel.Category;
import org.apache.camel.spi.UriEndpoint;
import org.apache.camel.spi.UriParam;
import org.jspecify.annotations.Nullable;

/** Convert the values in rows to and from text, strictly. */
@UriEndpoint(
        firstVersion = "0.1.0",
        scheme = "pipeline-convert",
        title = "Pipeline Convert",
        syntax = "pipeline-convert:name",
        producerOnly = true,
        remote = false,
        category = Category.TRANSFORMATION)
public class ConvertEndpoint extends StepEndpoint {
    @UriParam(
            prefix = "column.",
            multiValue = true,
            description =
                    "A column's new type, perhaps with a pattern and a locale, as in column.born=date(dd.MM.yyyy),nullable.")
    private Map<String, Object> column = Map.of();

    @UriParam(description = "The same for several columns in one option, as in age=int,nullable;amount=decimal.")
    private @Nullable String columns;

    @UriParam(description = "The locale of conversions that name none, such as de-DE. The JVM's is never used.")
    private @Nullable String locale;

    ConvertEndpoint(String uri, ConvertComponent component, String name) {
        super(uri, component, name);
    }

    @Override
    CompiledStep compile(Supplier<ExecutorService> threads) {
        CamelContext context = getCamelContext();
        RowStep step = new ColumnStep(
                ColumnStep.merged(column, columns),
                new Converting(
                        Objects.toString(locale, ""),
                        bean -> Mappings.function(context, bean, bean),
                        context.getClassResolver()::resolveClass)::compile);
        return (exchange, guard) -> step;
    }

    public Map<String, Object> getColumn() {
        return column;
    }

    public void setColumn(Map<String, Object> column) {
        this.column = column;
    }

    public @Nullable String getLocale() {
        return locale;
    }

    public void setLocale(@Nullable String locale) {
        this.locale = locale;
    }

    public @Nullable String getColumns() {
        return columns;
    }

    public void setColumns(@Nullable String columns) {
        this.columns = columns;
    }
}
