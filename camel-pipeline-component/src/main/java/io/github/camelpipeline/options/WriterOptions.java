package io.github.camelpipeline.options;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** How the writer changes its table. */
@UriParams
public class WriterOptions {
    @UriParam(label = "producer", enums = "insert", description = "What to do with each row. The default is insert.")
    private @Nullable Operation operation;

    @UriParam(
            label = "producer",
            description = "Whether to leave out columns of the input that the table lacks, rather than fail.")
    private boolean ignoreExtraColumns;

    @UriParam(
            label = "producer",
            description =
                    "Whether to write the input's values into identity columns, rather than let the database generate them. Later generated ids do not collide with them.")
    private boolean allowIdentityInsert;

    @UriParam(
            label = "producer,advanced",
            description =
                    "Whether to leave deferred constraints to the commit, because a later step of the batch meets them. A row that breaks one then fails its whole batch.")
    private boolean deferConstraints;

    public @Nullable Operation getOperation() {
        return operation;
    }

    public void setOperation(@Nullable Operation operation) {
        this.operation = operation;
    }

    public boolean isIgnoreExtraColumns() {
        return ignoreExtraColumns;
    }

    public void setIgnoreExtraColumns(boolean ignoreExtraColumns) {
        this.ignoreExtraColumns = ignoreExtraColumns;
    }

    public boolean isAllowIdentityInsert() {
        return allowIdentityInsert;
    }

    public void setAllowIdentityInsert(boolean allowIdentityInsert) {
        this.allowIdentityInsert = allowIdentityInsert;
    }

    public boolean isDeferConstraints() {
        return deferConstraints;
    }

    public void setDeferConstraints(boolean deferConstraints) {
        this.deferConstraints = deferConstraints;
    }
}
