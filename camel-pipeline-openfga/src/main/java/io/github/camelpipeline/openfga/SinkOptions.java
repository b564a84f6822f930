package io.github.camelpipeline.openfga;

import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** How tuples are written. */
@UriParams
public class SinkOptions {
    @UriParam(
            label = "producer",
            description = "Whether a user_id may be the wildcard, which grants everyone of its type.")
    private boolean allowWildcards;

    @UriParam(
            label = "producer,advanced",
            defaultValue = "100",
            description = "The most tuples in one call. A call that the server finds too large is split.")
    private int maxTuplesPerCall = 100;

    @UriParam(label = "producer", defaultValue = "4", description = "How many calls may be under way for one batch.")
    private int parallelism = 4;

    @UriParam(
            label = "producer",
            description =
                    "The object types, or TYPE:RELATION pairs, with commas between, whose tuples are deleted if the reader's first full load did not have them.")
    private @Nullable String removeOthersIn;

    @UriParam(
            label = "producer,advanced",
            description = "Called before each tuple is written, on several threads. What it throws makes the row bad.")
    private @Nullable Consumer<Tuple> beforeWrite;

    @UriParam(
            label = "producer,advanced",
            description = "Called before each tuple is deleted, on several threads. What it throws makes the row bad.")
    private @Nullable Consumer<Tuple> beforeDelete;

    @UriParam(
            label = "producer,advanced",
            description = "Called when the reader's first full load has been written, and any other tuples removed.")
    private @Nullable Runnable onInitialDataSent;

    @UriParam(
            label = "producer,advanced",
            description =
                    "Called when a batch has committed, with the name of its source and the position that it has reached.")
    private @Nullable BiConsumer<String, String> onWatermark;

    public boolean isAllowWildcards() {
        return allowWildcards;
    }

    public void setAllowWildcards(boolean allowWildcards) {
        this.allowWildcards = allowWildcards;
    }

    public int getMaxTuplesPerCall() {
        return maxTuplesPerCall;
    }

    public void setMaxTuplesPerCall(int maxTuplesPerCall) {
        this.maxTuplesPerCall = maxTuplesPerCall;
    }

    public int getParallelism() {
        return parallelism;
    }

    public void setParallelism(int parallelism) {
        this.parallelism = parallelism;
    }

    public @Nullable String getRemoveOthersIn() {
        return removeOthersIn;
    }

    public void setRemoveOthersIn(@Nullable String removeOthersIn) {
        this.removeOthersIn = removeOthersIn;
    }

    public @Nullable Consumer<Tuple> getBeforeWrite() {
        return beforeWrite;
    }

    public void setBeforeWrite(@Nullable Consumer<Tuple> beforeWrite) {
        this.beforeWrite = beforeWrite;
    }

    public @Nullable Consumer<Tuple> getBeforeDelete() {
        return beforeDelete;
    }

    public void setBeforeDelete(@Nullable Consumer<Tuple> beforeDelete) {
        this.beforeDelete = beforeDelete;
    }

    public @Nullable Runnable getOnInitialDataSent() {
        return onInitialDataSent;
    }

    public void setOnInitialDataSent(@Nullable Runnable onInitialDataSent) {
        this.onInitialDataSent = onInitialDataSent;
    }

    public @Nullable BiConsumer<String, String> getOnWatermark() {
        return onWatermark;
    }

    public void setOnWatermark(@Nullable BiConsumer<String, String> onWatermark) {
        this.onWatermark = onWatermark;
    }
}
