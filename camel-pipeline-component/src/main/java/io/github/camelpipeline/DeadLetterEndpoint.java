package io.github.camelpipeline;

import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.batch.Source;
import io.github.camelpipeline.internal.camel.producer.DeadLetterProducer;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.deadletter.DeadLetterFile;
import io.github.camelpipeline.internal.deadletter.DeadLetterSink;
import io.github.camelpipeline.internal.deadletter.DeadLetterStore;
import io.github.camelpipeline.internal.deadletter.DeadLetterTable;
import io.github.camelpipeline.internal.deadletter.MappedTable;
import io.github.camelpipeline.internal.deadletter.ReplaySource;
import io.github.camelpipeline.internal.read.mirror.OvertakenLetters;
import io.github.camelpipeline.options.DatabaseOptions;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.camel.Category;
import org.apache.camel.Producer;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.UriEndpoint;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriPath;
import org.jspecify.annotations.Nullable;

/** Keep bad rows in a table or a file, and replay them. */
@UriEndpoint(
        firstVersion = "0.1.0",
        scheme = "pipeline-dead-letter",
        title = "Pipeline Dead Letter",
        syntax = "pipeline-dead-letter:name",
        category = Category.DATABASE)
public class DeadLetterEndpoint extends ReadingEndpoint {
    @UriPath(description = "The name of the queue. One table or file can hold several.")
    @Metadata(required = true)
    private String name;

    @UriParam
    private final DatabaseOptions databaseOptions = new DatabaseOptions();

    @UriParam(
            defaultValue = DeadLetterTable.DEFAULT_NAME,
            description = "The table of dead letters. It is created if it is missing, unless columns are mapped.")
    private String table = DeadLetterTable.DEFAULT_NAME;

    @UriParam(description = "A JSON Lines file that keeps the dead letters, in place of a database.")
    private @Nullable String file;

    @UriParam(
            label = "producer",
            prefix = "column.",
            multiValue = true,
            description =
                    "Maps a column of a table of your own to a field of the dead letter, as in column.order_id=row.id. Such a table cannot be replayed.")
    private Map<String, Object> column = Map.of();

    @UriParam(label = "consumer", defaultValue = "1000", description = "The most dead letters in one exchange.")
    private int batchSize = 1000;

    @UriParam(
            label = "consumer",
            description =
                    "Whether to replay each row as it was first read, for a route with all the steps, rather than as it came to the step in which it failed.")
    private boolean asRead;

    @UriParam(label = "consumer,advanced", description = "Chooses the dead letters to replay; the others stay.")
    private @Nullable Predicate<DeadLetter> selector;

    DeadLetterEndpoint(String uri, DeadLetterComponent component, String name) {
        super(uri, component);
        this.name = name;
    }

    @Override
    public Producer createProducer() {
        return new DeadLetterProducer(this, name, this::openSink);
    }

    @Override
    protected Source openSource(@Nullable String routeId) throws SQLException {
        if (batchSize < 1) {
            throw new SetupException("batchSize must be 1 or more");
        }
        if (!(openSink() instanceof DeadLetterStore store)) {
            throw new SetupException(
                    "A table with mapped columns cannot be replayed: read it with a pipeline: endpoint");
        }
        return new ReplaySource(
                store,
                name,
                batchSize,
                asRead,
                selector == null ? letter -> true : selector,
                new OvertakenLetters()::current);
    }

    @Override
    protected String sourceName() {
        return name;
    }

    private DeadLetterSink openSink() throws SQLException {
        Database database = pipelines().namedDatabase(databaseOptions);
        if (database != null && file == null) {
            int timeout = databaseOptions.timeoutSeconds();
            return column.isEmpty()
                    ? DeadLetterTable.open(database, table, timeout)
                    : new MappedTable(database, table, column, timeout);
        }
        if (database == null && file != null && column.isEmpty()) {
            return new DeadLetterFile(Path.of(file));
        }
        throw new SetupException(
                "Dead letters " + name + " need one store: set dataSource or url for a table, or file");
    }

    @Override
    public String toString() {
        return "pipeline-dead-letter://" + name;
    }

    public DatabaseOptions getDatabaseOptions() {
        return databaseOptions;
    }

    public String getName() {
        return name;
    }

    public void setName(String name) {
        this.name = name;
    }

    public String getTable() {
        return table;
    }

    public void setTable(String table) {
        this.table = table;
    }

    public @Nullable String getFile() {
        return file;
    }

    public void setFile(@Nullable String file) {
        this.file = file;
    }

    public Map<String, Object> getColumn() {
        return column;
    }

    public void setColumn(Map<String, Object> column) {
        this.column = column;
    }

    public int getBatchSize() {
        return batchSize;
    }

    public void setBatchSize(int batchSize) {
        this.batchSize = batchSize;
    }

    public boolean isAsRead() {
        return asRead;
    }

    public void setAsRead(boolean asRead) {
        this.asRead = asRead;
    }

    public @Nullable Predicate<DeadLetter> getSelector() {
        return selector;
    }

    public void setSelector(@Nullable Predicate<DeadLetter> selector) {
        this.selector = selector;
    }
}
