package io.github.camelpipeline.options;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options that the reader and the writer both have. */
@UriParams
public class TableOptions {
    @UriParam(
            description =
                    "Column names with commas between them. The reader reads these alone. The writer requires them in its input, and writes these alone.")
    private @Nullable String columns;

    @UriParam(
            defaultValue = "5000",
            description = "The most rows in one exchange of the reader, or in one bulk load of the writer.")
    private int batchSize = 5000;

    public @Nullable String getColumns() {
        return columns;
    }

    public void setColumns(@Nullable String columns) {
        this.columns = columns;
    }

    public int getBatchSize() {
        return batchSize;
    }

    public void setBatchSize(int batchSize) {
        this.batchSize = batchSize;
    }
}
