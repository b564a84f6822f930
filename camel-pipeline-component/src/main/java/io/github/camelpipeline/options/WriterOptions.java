package io.github.camelpipeline.options;

import io.github.camelpipeline.rows.Rows;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** How the writer changes its table. */
@UriParams
public class WriterOptions {
    @UriParam(
            label = "producer",
            enums = "insert,update,delete,upsert,apply",
            description =
                    "What to do with each row. The default is apply for rows that carry a kind, and insert for others.")
    private @Nullable Operation operation;

    @UriParam(
            label = "producer",
            description =
                    "The only columns that an update or upsert changes in an existing row. The default is all that the row has.")
    private @Nullable String updateColumns;

    @UriParam(
            label = "producer",
            description =
                    "A column that grows with each change of a row. A row with a lower value than the stored one changes nothing.")
    private @Nullable String versionColumn;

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
                    "Whether inserts into SQL Server lock the whole table until the commit, which loads it faster.")
    private boolean tableLock;

    @UriParam(
            label = "producer",
            description =
                    "Whether the hash of each file is recorded in its transaction, so that a file which comes again is not loaded again.")
    private boolean loadOnce;

    @UriParam(
            label = "producer,advanced",
            defaultValue = "0",
            description =
                    "How often a write that is a transaction of its own is tried again in an outage, after pauses that double from a second.")
    private int writeRetries;

    @UriParam(
            label = "producer,advanced",
            defaultValue = "pipeline_file",
            description = "The table of those hashes. It is created if it is missing.")
    private String loadedFilesTable = "pipeline_file";

    @UriParam(
            label = "producer",
            description =
                    "Whether to leave every column that has a default to the database, unless it is part of the key by which rows are found.")
    private boolean ignoreDefaultColumns;

    @UriParam(
            label = "producer",
            description =
                    "Whether a value that its column would round, cut or pad makes a bad row. Otherwise it is stored as by INSERT, with a warning.")
    private boolean refuseRounding;

    @UriParam(
            label = "producer",
            description = "Columns whose values are read back after the write, into the rows and beans of the body.")
    private @Nullable String generatedColumns;

    @UriParam(
            label = "producer,advanced",
            description =
                    "Whether to leave deferred constraints to the commit, because a later step of the batch meets them. A row that breaks one then fails its whole batch.")
    private boolean deferConstraints;

    @UriParam(
            label = "producer,advanced",
            defaultValue = "true",
            description =
                    "Whether updates and deletes go through a temporary table. Turn it off for a user who may not create one.")
    private boolean useTemporaryTable = true;

    @UriParam(
            label = "producer,advanced",
            description =
                    "Whether a trigger, rule, policy or ON CONFLICT IGNORE may skip a row. Otherwise such a row is a bad row.")
    private boolean allowSkippedRows;

    @UriParam(
            label = "producer,advanced",
            description =
                    "The table's columns, in place of what the catalog says, as in: id BIGINT PRIMARY KEY, name VARCHAR(50) NOT NULL")
    private @Nullable String tableDefinition;

    @UriParam(
            label = "producer,advanced",
            description = "Is given each batch of at most batchSize rows, and returns the rows to write in its place.")
    private @Nullable UnaryOperator<Rows> beforeBatch;

    @UriParam(
            label = "producer,advanced",
            description =
                    "Is given the rows of each batch once they are written, before the commit. If it throws, nothing is committed.")
    private @Nullable Consumer<Rows> afterBatch;

    public @Nullable Operation getOperation() {
        return operation;
    }

    public void setOperation(@Nullable Operation operation) {
        this.operation = operation;
    }

    public @Nullable String getUpdateColumns() {
        return updateColumns;
    }

    public void setUpdateColumns(@Nullable String updateColumns) {
        this.updateColumns = updateColumns;
    }

    public @Nullable String getVersionColumn() {
        return versionColumn;
    }

    public void setVersionColumn(@Nullable String versionColumn) {
        this.versionColumn = versionColumn;
    }

    public boolean isIgnoreExtraColumns() {
        return ignoreExtraColumns;
    }

    public void setIgnoreExtraColumns(boolean ignoreExtraColumns) {
        this.ignoreExtraColumns = ignoreExtraColumns;
    }

    public boolean isTableLock() {
        return tableLock;
    }

    public void setTableLock(boolean tableLock) {
        this.tableLock = tableLock;
    }

    public boolean isAllowIdentityInsert() {
        return allowIdentityInsert;
    }

    public void setAllowIdentityInsert(boolean allowIdentityInsert) {
        this.allowIdentityInsert = allowIdentityInsert;
    }

    public boolean isIgnoreDefaultColumns() {
        return ignoreDefaultColumns;
    }

    public void setIgnoreDefaultColumns(boolean ignoreDefaultColumns) {
        this.ignoreDefaultColumns = ignoreDefaultColumns;
    }

    public boolean isRefuseRounding() {
        return refuseRounding;
    }

    public void setRefuseRounding(boolean refuseRounding) {
        this.refuseRounding = refuseRounding;
    }

    public @Nullable String getGeneratedColumns() {
        return generatedColumns;
    }

    public void setGeneratedColumns(@Nullable String generatedColumns) {
        this.generatedColumns = generatedColumns;
    }

    public boolean isDeferConstraints() {
        return deferConstraints;
    }

    public void setDeferConstraints(boolean deferConstraints) {
        this.deferConstraints = deferConstraints;
    }

    public boolean isAllowSkippedRows() {
        return allowSkippedRows;
    }

    public void setAllowSkippedRows(boolean allowSkippedRows) {
        this.allowSkippedRows = allowSkippedRows;
    }

    public boolean isUseTemporaryTable() {
        return useTemporaryTable;
    }

    public void setUseTemporaryTable(boolean useTemporaryTable) {
        this.useTemporaryTable = useTemporaryTable;
    }

    public @Nullable String getTableDefinition() {
        return tableDefinition;
    }

    public void setTableDefinition(@Nullable String tableDefinition) {
        this.tableDefinition = tableDefinition;
    }

    public @Nullable UnaryOperator<Rows> getBeforeBatch() {
        return beforeBatch;
    }

    public void setBeforeBatch(@Nullable UnaryOperator<Rows> beforeBatch) {
        this.beforeBatch = beforeBatch;
    }

    public @Nullable Consumer<Rows> getAfterBatch() {
        return afterBatch;
    }

    public void setAfterBatch(@Nullable Consumer<Rows> afterBatch) {
        this.afterBatch = afterBatch;
    }

    public boolean isLoadOnce() {
        return loadOnce;
    }

    public void setLoadOnce(boolean loadOnce) {
        this.loadOnce = loadOnce;
    }

    public String getLoadedFilesTable() {
        return loadedFilesTable;
    }

    public void setLoadedFilesTable(String loadedFilesTable) {
        this.loadedFilesTable = loadedFilesTable;
    }

    public int getWriteRetries() {
        return writeRetries;
    }

    public void setWriteRetries(int writeRetries) {
        this.writeRetries = writeRetries;
    }
}
