package io.github.camelpipeline;

import io.github.camelpipeline.internal.batch.Source;
import io.github.camelpipeline.internal.camel.consumer.ReaderSpecs;
import io.github.camelpipeline.internal.camel.error.RowErrors;
import io.github.camelpipeline.internal.camel.producer.Mappings;
import io.github.camelpipeline.internal.camel.producer.TableProducer;
import io.github.camelpipeline.internal.camel.producer.WriterSettings;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.read.TableReader;
import io.github.camelpipeline.internal.read.query.ReaderSetup;
import io.github.camelpipeline.internal.step.ColumnSpecs;
import io.github.camelpipeline.internal.write.TableWriter;
import io.github.camelpipeline.options.CheckpointOptions;
import io.github.camelpipeline.options.DatabaseOptions;
import io.github.camelpipeline.options.ErrorOptions;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.options.MappingOptions;
import io.github.camelpipeline.options.ReaderOptions;
import io.github.camelpipeline.options.TableOptions;
import io.github.camelpipeline.options.WriterOptions;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import org.apache.camel.Category;
import org.apache.camel.Producer;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.UriEndpoint;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriPath;
import org.jspecify.annotations.Nullable;

/** Read a database table incrementally, or write to one in bulk, with no row lost or doubled. */
@UriEndpoint(
        firstVersion = "0.1.0",
        scheme = "pipeline",
        title = "Pipeline",
        syntax = "pipeline:table",
        category = Category.DATABASE,
        headersClass = PipelineConstants.class)
public class PipelineEndpoint extends ReadingEndpoint {
    private final PipelineComponent component;

    @UriPath(
            description =
                    "The table or view, as NAME or SCHEMA.NAME. Its case matters only where two differ in case alone.")
    @Metadata(required = true)
    private String table;

    @UriParam
    private final DatabaseOptions databaseOptions = new DatabaseOptions();

    @UriParam
    private final TableOptions tableOptions = new TableOptions();

    @UriParam
    private final ReaderOptions readerOptions = new ReaderOptions();

    @UriParam
    private final CheckpointOptions checkpointOptions = new CheckpointOptions();

    @UriParam
    private final WriterOptions writerOptions = new WriterOptions();

    @UriParam
    private final ErrorOptions errorOptions = new ErrorOptions();

    @UriParam
    private final MappingOptions mappingOptions = new MappingOptions();

    @UriParam
    private final FileOptions fileOptions = new FileOptions();

    PipelineEndpoint(String uri, PipelineComponent component, String table) {
        super(uri, component);
        this.component = component;
        this.table = table;
    }

    @Override
    public Producer createProducer() {
        return new TableProducer(
                this,
                new WriterSettings(this::writerSetup, mappingOptions, fileOptions, errorOptions, getRecoveryOptions()));
    }

    @Override
    protected Source openSource(@Nullable String routeId) throws SQLException {
        String name = checkpointOptions.getCheckpointName();
        return TableReader.open(readerSetup(), name != null ? name : routeId != null ? routeId : table);
    }

    @Override
    Optional<ReaderSpecs> specs() {
        return Optional.ofNullable(tableOptions.getColumnSpec())
                .map(specs -> new ReaderSpecs(new ColumnSpecs(specs, true), new RowErrors(errorOptions)));
    }

    @Override
    @Nullable
    Duration interval() {
        if (readerOptions.isChangeTracking()) {
            return super.interval() != null || isScheduled() || getRepeatCount() == 1
                    ? super.interval()
                    : Duration.ofSeconds(1);
        }
        Duration reload = readerOptions.getFullReloadInterval();
        return reload != null ? reload : super.interval();
    }

    @Override
    protected String sourceName() {
        return table;
    }

    @Override
    public PipelineComponent getComponent() {
        return component;
    }

    boolean runsUserCode() {
        return writerOptions.getBeforeBatch() != null
                || writerOptions.getAfterBatch() != null
                || !mappingOptions.getConverter().isEmpty()
                || !mappingOptions.getExpression().isEmpty();
    }

    private ReaderSetup readerSetup() {

        return new ReaderSetup(
                database(),
                table,
                tableOptions,
                readerOptions,
                checkpointDatabase(checkpointOptions, databaseOptions.getQueryTimeout()),
                checkpointOptions,
                databaseOptions.timeoutSeconds(),
                heldBack);
    }

    private TableWriter.Setup writerSetup() {
        return new TableWriter.Setup(
                database(),
                table,
                tableOptions,
                writerOptions,
                Mappings.of(getCamelContext(), mappingOptions, tableOptions.getColumnSpec()),
                databaseOptions.timeoutSeconds());
    }

    private Database database() {
        if (tableOptions.getBatchSize() < 1) {
            throw new SetupException("batchSize must be 1 or more");
        }
        if (databaseOptions.getQueryTimeout().isNegative()) {
            throw new SetupException("queryTimeout must not be negative");
        }
        return component.database(databaseOptions);
    }

    /** Leaves the options out, since a URL among them may hold a password in a form that Camel does not mask. */
    @Override
    public String toString() {
        return "pipeline://" + table;
    }

    public DatabaseOptions getDatabaseOptions() {
        return databaseOptions;
    }

    public TableOptions getTableOptions() {
        return tableOptions;
    }

    public ReaderOptions getReaderOptions() {
        return readerOptions;
    }

    public CheckpointOptions getCheckpointOptions() {
        return checkpointOptions;
    }

    public MappingOptions getMappingOptions() {
        return mappingOptions;
    }

    public FileOptions getFileOptions() {
        return fileOptions;
    }

    public ErrorOptions getErrorOptions() {
        return errorOptions;
    }

    public WriterOptions getWriterOptions() {
        return writerOptions;
    }

    public String getTable() {
        return table;
    }

    public void setTable(String table) {
        this.table = table;
    }
}
