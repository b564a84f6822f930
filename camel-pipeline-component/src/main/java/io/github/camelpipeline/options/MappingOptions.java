package io.github.camelpipeline.options;

import java.util.Map;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** How the fields of the writer's input become the columns of its table. */
@UriParams
public class MappingOptions {
    @UriParam(
            label = "producer,mapping",
            prefix = "column.",
            multiValue = true,
            description =
                    "The field that fills a column, as in column.customer_id=customer. It wins over annotations and names.")
    private Map<String, Object> column = Map.of();

    @UriParam(
            label = "producer,mapping",
            description = "Fields of the input that are not written, with commas between them.")
    private @Nullable String ignoreFields;

    @UriParam(
            label = "producer,mapping",
            description =
                    "Makes a column's name from a field's: snake_case, or a bean that is a Function from String to String.")
    private @Nullable Object nameResolver;

    @UriParam(
            label = "producer,mapping",
            prefix = "converter.",
            multiValue = true,
            description =
                    "A Function bean for the values of a column that are not NULL, as in converter.total=#toCents. If it throws, the row is bad.")
    private Map<String, Object> converter = Map.of();

    @UriParam(
            label = "producer,mapping",
            prefix = "expression.",
            multiValue = true,
            description =
                    "A Simple expression, or an Expression bean, that fills a column. It sees the row as the body.")
    private Map<String, Object> expression = Map.of();

    @UriParam(
            label = "producer,mapping",
            prefix = "json.",
            multiValue = true,
            description = "The field that fills a column as JSON, or an asterisk for the whole row.")
    private Map<String, Object> json = Map.of();

    public Map<String, Object> getColumn() {
        return column;
    }

    public void setColumn(Map<String, Object> column) {
        this.column = column;
    }

    public @Nullable String getIgnoreFields() {
        return ignoreFields;
    }

    public void setIgnoreFields(@Nullable String ignoreFields) {
        this.ignoreFields = ignoreFields;
    }

    public @Nullable Object getNameResolver() {
        return nameResolver;
    }

    public void setNameResolver(@Nullable Object nameResolver) {
        this.nameResolver = nameResolver;
    }

    public Map<String, Object> getConverter() {
        return converter;
    }

    public void setConverter(Map<String, Object> converter) {
        this.converter = converter;
    }

    public Map<String, Object> getExpression() {
        return expression;
    }

    public void setExpression(Map<String, Object> expression) {
        this.expression = expression;
    }

    public Map<String, Object> getJson() {
        return json;
    }

    public void setJson(Map<String, Object> json) {
        this.json = json;
    }
}
