package io.github.camelpipeline;

import io.github.camelpipeline.internal.camel.producer.CompiledStep;
import io.github.camelpipeline.internal.camel.producer.Mappings;
import io.github.camelpipeline.internal.camel.producer.RowFunction;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.step.Transform;
import io.github.camelpipeline.internal.step.Workers;
import io.github.camelpipeline.options.ParallelOptions;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.camel.Category;
import org.apache.camel.spi.UriEndpoint;
import org.apache.camel.spi.UriParam;
import org.jspecify.annotations.Nullable;

/** Change, filter and check rows with a function or expressions, and choose their columns. */
@UriEndpoint(
        firstVersion = "0.1.0",
        scheme = "pipeline-transform",
        title = "Pipeline Transform",
        syntax = "pipeline-transform:name",
        producerOnly = true,
        remote = false,
        category = Category.TRANSFORMATION)
public class TransformEndpoint extends StepEndpoint {
    private static final Pattern COLUMN = Pattern.compile("\\$\\{body\\[['\"]?([^]'\"$]+)");

    @UriParam(
            description =
                    "A Function from a row to a map, a record or a bean, to null for no row, or to an Optional or CompletionStage of these.")
    private @Nullable Object function;

    @UriParam(
            description =
                    "The record class that the function takes. By default it gets a map that it may change and return.")
    private @Nullable Class<?> inputType;

    @UriParam(
            prefix = "set.",
            multiValue = true,
            description =
                    "A column's new value, as a Simple expression on the row or an Expression bean. All see the row as it was before them.")
    private Map<String, Object> set = Map.of();

    @UriParam(
            description =
                    "Rows for which this does not hold are left out. It is a Simple predicate or a Predicate bean.")
    private @Nullable Object filter;

    @UriParam(description = "Rows for which this does not hold are bad. It is a Simple predicate or a Predicate bean.")
    private @Nullable Object require;

    @UriParam(description = "The only columns to keep, in this order and with commas between them.")
    private @Nullable String select;

    @UriParam(description = "The columns to remove, with commas between them.")
    private @Nullable String drop;

    @UriParam(prefix = "rename.", multiValue = true, description = "A column's new name, as in rename.old=new.")
    private Map<String, Object> rename = Map.of();

    @UriParam
    private final ParallelOptions parallelOptions = new ParallelOptions();

    TransformEndpoint(String uri, TransformComponent component, String name) {
        super(uri, component, name);
    }

    @Override
    CompiledStep compile(Supplier<ExecutorService> threads) {
        RowFunction rows = new RowFunction(
                getCamelContext(), function, inputType, set, filter, require, parallelOptions.getTimeout());

        Set<String> used = new TreeSet<>();
        if (function == null) {
            used.addAll(columnsIn(filter + " " + require));
            used.removeAll(set.keySet());
            used.addAll(columnsIn(set.values().toString()));
        }
        Transform transform = new Transform(
                runsUserCode() ? new Workers(parallelOptions, threads) : null,
                used,
                Names.list(select),
                Names.list(drop),
                Mappings.texts(rename));
        return (exchange, guard) -> transform.with(row -> rows.apply(exchange, row), guard);
    }

    boolean runsUserCode() {
        return function != null || filter != null || require != null || !set.isEmpty();
    }

    /** Simple would give null for a misspelt one. */
    private static List<String> columnsIn(String expressions) {
        return COLUMN.matcher(expressions)
                .results()
                .map(found -> found.group(1))
                .toList();
    }

    @Override
    boolean isTimeoutBadRow() {
        return parallelOptions.isTimeoutIsBadRow();
    }

    public ParallelOptions getParallelOptions() {
        return parallelOptions;
    }

    public @Nullable Object getFunction() {
        return function;
    }

    public void setFunction(@Nullable Object function) {
        this.function = function;
    }

    public @Nullable Class<?> getInputType() {
        return inputType;
    }

    public void setInputType(@Nullable Class<?> inputType) {
        this.inputType = inputType;
    }

    public Map<String, Object> getSet() {
        return set;
    }

    public void setSet(Map<String, Object> set) {
        this.set = set;
    }

    public @Nullable Object getFilter() {
        return filter;
    }

    public void setFilter(@Nullable Object filter) {
        this.filter = filter;
    }

    public @Nullable Object getRequire() {
        return require;
    }

    public void setRequire(@Nullable Object require) {
        this.require = require;
    }

    public @Nullable String getSelect() {
        return select;
    }

    public void setSelect(@Nullable String select) {
        this.select = select;
    }

    public @Nullable String getDrop() {
        return drop;
    }

    public void setDrop(@Nullable String drop) {
        this.drop = drop;
    }

    public Map<String, Object> getRename() {
        return rename;
    }

    public void setRename(Map<String, Object> rename) {
        this.rename = rename;
    }
}
