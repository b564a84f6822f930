package io.github.camelpipeline.openfga;

import java.time.Duration;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** What is read from a store. */
@UriParams
public class SourceOptions {
    /** What the rows are. */
    public enum Mode {
        TUPLES,
        PERMISSIONS
    }

    @UriParam(
            label = "consumer",
            enums = "tuples,permissions",
            defaultValue = "tuples",
            description = "Whether to read the stored tuples, or who has a relation to each object of a type.")
    private Mode mode = Mode.TUPLES;

    @UriParam(label = "consumer", description = "The object type. For tuples the default is all types.")
    private @Nullable String type;

    @UriParam(label = "consumer", description = "The relation whose permissions are read.")
    private @Nullable String relation;

    @UriParam(
            label = "consumer",
            description =
                    "A model in DSL or JSON, or an fga.mod, as a file: or classpath: resource, in place of the store's.")
    private @Nullable String model;

    @UriParam(
            label = "consumer",
            description = "Types, with commas between, whose objects stand in the permissions for their users.")
    private @Nullable String stopAt;

    @UriParam(
            label = "consumer",
            description =
                    "Whether tuples have the columns condition_name and condition_context. Without them, a conditional tuple is left out with a warning, or stops the reader if it serves an exclusion.")
    private boolean includeConditions;

    @UriParam(
            label = "consumer",
            description =
                    "Whether a relation that depends on conditions gives the permissions that hold whatever those come to, in place of being refused.")
    private boolean unconditionalOnly;

    @UriParam(
            label = "consumer,advanced",
            defaultValue = "1000",
            description = "How deep tuples may nest, and how many rounds a cycle may take, before the reader fails.")
    private int maxIterations = 1000;

    @UriParam(label = "consumer", defaultValue = "5000", description = "The most rows in one exchange.")
    private int batchSize = 5000;

    @UriParam(
            label = "consumer",
            defaultValue = "10s",
            description =
                    "How much of the change log is read again. It must exceed the longest write, plus the difference between the servers' clocks.")
    private Duration overlap = Duration.ofSeconds(10);

    @UriParam(
            label = "consumer",
            defaultValue = "24h",
            description =
                    "How often the reader takes a new snapshot, and emits what the change log did not show. The checkpoint keeps the time of the last.")
    private Duration reconcileInterval = Duration.ofHours(24);

    public Mode getMode() {
        return mode;
    }

    public void setMode(Mode mode) {
        this.mode = mode;
    }

    public @Nullable String getType() {
        return type;
    }

    public void setType(@Nullable String type) {
        this.type = type;
    }

    public @Nullable String getRelation() {
        return relation;
    }

    public void setRelation(@Nullable String relation) {
        this.relation = relation;
    }

    public @Nullable String getModel() {
        return model;
    }

    public void setModel(@Nullable String model) {
        this.model = model;
    }

    public @Nullable String getStopAt() {
        return stopAt;
    }

    public void setStopAt(@Nullable String stopAt) {
        this.stopAt = stopAt;
    }

    public boolean isIncludeConditions() {
        return includeConditions;
    }

    public void setIncludeConditions(boolean includeConditions) {
        this.includeConditions = includeConditions;
    }

    public boolean isUnconditionalOnly() {
        return unconditionalOnly;
    }

    public void setUnconditionalOnly(boolean unconditionalOnly) {
        this.unconditionalOnly = unconditionalOnly;
    }

    public int getMaxIterations() {
        return maxIterations;
    }

    public void setMaxIterations(int maxIterations) {
        this.maxIterations = maxIterations;
    }

    public int getBatchSize() {
        return batchSize;
    }

    public void setBatchSize(int batchSize) {
        this.batchSize = batchSize;
    }

    public Duration getOverlap() {
        return overlap;
    }

    public void setOverlap(Duration overlap) {
        this.overlap = overlap;
    }

    public Duration getReconcileInterval() {
        return reconcileInterval;
    }

    public void setReconcileInterval(Duration reconcileInterval) {
        this.reconcileInterval = reconcileInterval;
    }
}
