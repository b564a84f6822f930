package io.github.camelpipeline;

import io.github.camelpipeline.internal.batch.RowStep;
import io.github.camelpipeline.internal.camel.producer.CompiledStep;
import io.github.camelpipeline.internal.step.Cleansing;
import io.github.camelpipeline.internal.step.ColumnStep;
import java.time.ZoneId;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;
import org.apache.camel.Category;
import org.apache.camel.spi.UriEndpoint;
import org.apache.camel.spi.UriParam;
import org.jspecify.annotations.Nullable;

/** Tidy the text, numbers, times and lists in rows. */
@UriEndpoint(
        firstVersion = "0.1.0",
        scheme = "pipeline-cleanse",
        title = "Pipeline Cleanse",
        syntax = "pipeline-cleanse:name",
        producerOnly = true,
        remote = false,
        category = Category.TRANSFORMATION)
public class CleanseEndpoint extends StepEndpoint {
    @UriParam(
            prefix = "column.",
            multiValue = true,
            description = "A column's operations in their order, as in column.email=trim,toLower,truncate(50).")
    private Map<String, Object> column = Map.of();

    @UriParam(description = "The same for several columns in one option, as in email=trim,toLower;age=min(0).")
    private @Nullable String columns;

    @UriParam(
            description =
                    "The zone of times that have no offset, and the one that toLocal means, such as Europe/Berlin. Without it such times are in UTC.")
    private @Nullable String zone;

    CleanseEndpoint(String uri, CleanseComponent component, String name) {
        super(uri, component, name);
    }

    @Override
    CompiledStep compile(Supplier<ExecutorService> threads) {
        RowStep step = new ColumnStep(
                ColumnStep.merged(column, columns), new Cleansing(zone == null ? null : ZoneId.of(zone))::compile);
        return (exchange, guard) -> step;
    }

    public Map<String, Object> getColumn() {
        return column;
    }

    public void setColumn(Map<String, Object> column) {
        this.column = column;
    }

    public @Nullable String getZone() {
        return zone;
    }

    public void setZone(@Nullable String zone) {
        this.zone = zone;
    }

    public @Nullable String getColumns() {
        return columns;
    }

    public void setColumns(@Nullable String columns) {
        this.columns = columns;
    }
}
