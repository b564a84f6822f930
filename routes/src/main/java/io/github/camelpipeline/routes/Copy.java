package io.github.camelpipeline.routes;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.PipelineComponent;
import io.github.camelpipeline.PipelineEndpoint;
import io.github.camelpipeline.internal.database.Catalog;
import io.github.camelpipeline.internal.database.Database;
import io.github.camelpipeline.internal.database.Names;
import io.github.camelpipeline.internal.database.Table;
import io.github.camelpipeline.options.CheckpointOptions;
import io.github.camelpipeline.options.ReaderOptions;
import java.sql.SQLException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.impl.DefaultCamelContext;

/**
 * Copies a table between two databases, with its identity values. The checkpoint is kept in the target, and commits
 * together with the rows.
 */
public final class Copy {
    private static final Duration FOLLOW_INTERVAL = Duration.ofSeconds(1);

    private final DatabaseUrl from;
    private final DatabaseUrl to;
    private final String table;
    private final Map<String, String> readOptions = new LinkedHashMap<>();
    private final Map<String, String> writeOptions = new LinkedHashMap<>();
    private String toTable;
    private boolean create;
    private boolean follow;
    private boolean deadLetters;

    /** The databases are JDBC URLs. In them and in option values, {@code {{env:NAME}}} is an environment variable. */
    public Copy(String from, String to, String table) {
        this.from = new DatabaseUrl(from);
        this.to = new DatabaseUrl(to);
        this.table = table;
        this.toTable = table;
    }

    /** The target table; by default it is named like the source. */
    public Copy toTable(String name) {
        toTable = name;
        return this;
    }

    /** Creates the target table with the source's columns and keys, unless it exists. */
    public Copy create() {
        create = true;
        return this;
    }

    /** Copies only the rows beyond the checkpoint in this column. */
    public Copy incremental(String column) {
        return read("incrementalColumn", column);
    }

    /** Goes on looking for new rows, every second unless the reader's {@code repeatInterval} says otherwise. */
    public Copy follow() {
        follow = true;
        return this;
    }

    /** Keeps bad rows in the target's dead-letter table, under the checkpoint's name, and copies the rest. */
    public Copy deadLetters() {
        deadLetters = true;
        return this;
    }

    /** The checkpoint's name; by default the target table's. */
    public Copy name(String name) {
        return read("checkpointName", name);
    }

    /** Sets an option of the reader. */
    public Copy read(String option, String value) {
        return set(readOptions, option, value);
    }

    /** Sets an option of the writer. */
    public Copy write(String option, String value) {
        return set(writeOptions, option, value);
    }

    private Copy set(Map<String, String> options, String option, String value) {
        EndpointOptions.put(options, option, value);
        return this;
    }

    /** Checks the options and tables, and starts to copy. */
    public Job start() throws Exception {
        CamelContext context = new DefaultCamelContext();
        try {
            Tally tally = Tally.of(context);
            context.start();
            PipelineComponent component = context.getComponent("pipeline", PipelineComponent.class);
            PipelineEndpoint reader = (PipelineEndpoint) component.createEndpoint("pipeline:source");
            PipelineEndpoint writer = (PipelineEndpoint) component.createEndpoint("pipeline:target");
            configure(reader, writer);
            connect(component, reader, writer);
            context.addRoutes(new CopyRoute("copy", reader, writer, deadLetters ? letters(reader) : null));
            return new Job(context, context::stop, tally);
        } catch (Exception e) {
            context.stop();
            throw e;
        }
    }

    private static Endpoint letters(PipelineEndpoint reader) throws Exception {
        CheckpointOptions checkpoint = reader.getCheckpointOptions();
        return CopyRoute.letters(
                reader.getCamelContext(),
                requireNonNull(checkpoint.getCheckpointDataSource()),
                requireNonNull(checkpoint.getCheckpointName()));
    }

    private void configure(PipelineEndpoint reader, PipelineEndpoint writer) {
        reader.setTable(table);
        writer.setTable(toTable);
        writer.getWriterOptions().setAllowIdentityInsert(true);
        EndpointOptions options = new EndpointOptions();
        options.apply(reader, EndpointOptions.Side.READER, readOptions);
        options.apply(writer, EndpointOptions.Side.WRITER, writeOptions);
        ReaderOptions reading = reader.getReaderOptions();
        if (follow && !reading.remembers()) {
            throw new OptionException("--follow needs --incremental COLUMN, or each poll would copy every row again");
        }
        if (follow && reader.getRepeatInterval() == null) {
            reader.setRepeatInterval(FOLLOW_INTERVAL);
        }
        if (!follow && reader.getRepeatInterval() != null) {
            throw new OptionException("repeatInterval needs --follow; without it a copy reads once");
        }
    }

    /** The source comes first, so that a mistake in it leaves the target untouched. */
    private void connect(PipelineComponent component, PipelineEndpoint reader, PipelineEndpoint writer)
            throws SQLException {
        Database source = new Database(component.pool(from.requireExisting().url(), null, null));
        Catalog catalog = source.dialect().catalog();
        Table model = source.call(connection -> catalog.require(connection, table));
        List<String> columns = Names.list(reader.getTableOptions().getColumns());
        model.require(columns, "columns");
        String cursor = reader.getReaderOptions().getIncrementalColumn();
        if (cursor != null) {
            model.require(cursor, "--incremental");
        }

        Database target = new Database(component.pool((create ? to : to.requireExisting()).url(), null, null));
        TargetTable written = new TargetTable(target, toTable);
        if (create) {
            written.createLike(source, model, columns);
        }
        String name = written.canonicalName();
        if (source.equals(target) && name.equals(new TargetTable(source, table).canonicalName())) {
            throw new OptionException(
                    "Table " + name + " would be copied into itself: set --to-table, or another target");
        }

        reader.getDatabaseOptions().setDataSource(source.dataSource());
        writer.getDatabaseOptions().setDataSource(target.dataSource());
        CheckpointOptions checkpoint = reader.getCheckpointOptions();
        checkpoint.setCheckpointDataSource(target.dataSource());
        if (checkpoint.getCheckpointName() == null) {
            checkpoint.setCheckpointName(name);
        }
    }
}
