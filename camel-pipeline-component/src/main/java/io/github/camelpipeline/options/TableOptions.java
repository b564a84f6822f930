package io.github.camelpipeline.options;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options that the reader and the writer both have. */
@UriParams
public class TableOptions {
    @UriParam(
            description =
                    "Column names with commas between them. The reader reads these alone, and the writer requires them in its input.")
    private @Nullable String columns;

    @UriParam(
            defaultValue = "5000",
            description =
                    "The most rows in one exchange of the reader, or in one bulk load of the writer. If it is not given, batches that meet no code of yours grow to 50,000 rows.")
    private int batchSize = 5000;

    private boolean batchSizeGiven;

    @UriParam(
            description =
                    "The columns that identify a row, with commas between them. The default is the table's primary key.")
    private @Nullable String keyColumns;

    @UriParam(
            description =
                    "Types and limits for columns, as in Dob;date-time;yyyyMMdd or Age;integer or Height;decimal or Address;max-length;120. Repeat the option, or put commas between them.")
    private @Nullable String columnSpec;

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
        this.batchSizeGiven = true;
    }

    /** The most rows in a batch that meets no code of the user's. */
    public int largestBatch() {
        return batchSizeGiven ? batchSize : 50_000;
    }

    public @Nullable String getKeyColumns() {
        return keyColumns;
    }

    public void setKeyColumns(@Nullable String keyColumns) {
        this.keyColumns = keyColumns;
    }

    public @Nullable String getColumnSpec() {
        return columnSpec;
    }

    public void setColumnSpec(@Nullable String columnSpec) {
        this.columnSpec = columnSpec;
    }
}
