package io.github.camelpipeline.routes.internal.copy;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.PipelineComponent;
import io.github.camelpipeline.PipelineEndpoint;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.connection.DatabaseTables;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.read.query.ReadableColumns;
import io.github.camelpipeline.options.CheckpointOptions;
import io.github.camelpipeline.options.Operation;
import io.github.camelpipeline.options.ReaderOptions;
import io.github.camelpipeline.routes.OptionException;
import io.github.camelpipeline.routes.internal.arguments.DatabaseArgument;
import io.github.camelpipeline.routes.internal.arguments.EndpointOptions;
import io.github.camelpipeline.routes.internal.job.CopyRoute;
import java.sql.SQLException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.sql.DataSource;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** One table of a copy: checks its options and both its ends, and makes its routes. */
final class TableCopy {
    static final String ROUTE = "copy";

    private static final Duration FOLLOW_INTERVAL = Duration.ofSeconds(1);

    /** A table and the database that has it. */
    record End(Database database, Table table) {}

    private final CamelContext context;
    private final String table;
    private final String toTable;
    private final Map<String, String> readOptions;
    private final Map<String, String> writeOptions;
    private final boolean deadLetters;
    private final EndpointOptions options = new EndpointOptions();
    private @Nullable End source;
    private @Nullable End target;
    private String name = "";
    private @Nullable String ownRows;

    TableCopy(
            CamelContext context,
            String table,
            String toTable,
            Map<String, String> readOptions,
            Map<String, String> writeOptions,
            boolean deadLetters) {
        this.context = context;
        this.table = table;
        this.toTable = toTable;
        this.readOptions = new LinkedHashMap<>(readOptions);
        this.writeOptions = new LinkedHashMap<>(writeOptions);
        this.deadLetters = deadLetters;
    }

    static Database database(CamelContext context, DatabaseArgument url) {
        return new Database(
                context.getComponent("pipeline", PipelineComponent.class).pool(url.url(), null, null));
    }

    /** Checks the options, and returns the pause between passes, if there is more than one. */
    @Nullable
    Duration interval(boolean follow) throws Exception {
        PipelineEndpoint reader = reader();
        ReaderOptions reading = reader.getReaderOptions();
        Operation operation = writer().getWriterOptions().getOperation();
        if (reading.reloads() && (reading.getIncrementalColumn() != null || reading.getFlagColumn() != null)) {
            throw new OptionException("--mirror compares all rows: leave --incremental and flagColumn out");
        }
        if ((reading.reloads() || reading.isChangeTracking()) && operation != null && operation != Operation.APPLY) {
            throw new OptionException("A mirror inserts, updates and deletes as needed: leave --operation out");
        }
        if (follow && !reading.remembers()) {
            throw new OptionException(
                    "--follow needs --incremental COLUMN, --mirror, --changes or --read flagColumn=COLUMN, or each poll would copy every row again");
        }
        Duration reload = reading.isChangeTracking() ? null : reading.getFullReloadInterval();
        Duration given = reload != null ? reload : reader.getRepeatInterval();
        if (!follow && given != null) {
            throw new OptionException((reload != null ? "fullReloadInterval" : "repeatInterval")
                    + " needs --follow; without it a copy reads once");
        }
        return follow && given == null ? FOLLOW_INTERVAL : given;
    }

    void checkSource(DatabaseArgument from) throws Exception {
        PipelineEndpoint reader = reader();
        ReaderOptions reading = reader.getReaderOptions();
        Database database = database(context, from.requireExisting());
        DatabaseTables tables = new DatabaseTables(database);
        String query = reading.getQuery();
        Table model = query == null ? tables.require(table) : tables.describeQuery(table, query);
        model.require(Names.list(reader.getTableOptions().getColumns()), "columns");
        if (reading.getIncrementalColumn() != null) {
            model.require(reading.getIncrementalColumn(), "--incremental");
        }
        if (reading.getFlagColumn() != null) {
            model.require(reading.getFlagColumn(), "flagColumn");
        }
        if (reading.reloads()
                && reader.getTableOptions().getKeyColumns() == null
                && ReadableColumns.keyOf(model).isEmpty()) {
            throw new SetupException(model.name()
                    + " has no key, which --mirror needs: copy it by itself, with --read keyColumns=COLUMNS");
        }
        source = new End(database, model);
    }

    /** Looks for the target table, which may be missing only if it is to be created. */
    void findTarget(DatabaseArgument to, boolean create) throws SQLException {
        Database database = database(context, to.requireWritable(create));
        TargetTable written = new TargetTable(database, toTable);
        Optional<Table> found = written.find();
        if (found.isEmpty() && create) {
            return;
        }
        name = written.canonicalName();
        target = new End(database, found.orElseThrow());
        if (source().database().equals(database)
                && !source().table().isQuery()
                && name.equals(new TargetTable(database, table).canonicalName())) {
            throw new OptionException(
                    "Table " + name + " would be copied into itself: set --to-table, or another target");
        }
    }

    void prepareTarget(DatabaseArgument to, boolean create) throws Exception {
        findTarget(to, create);
        if (target != null) {
            checkBits(target.table());
            return;
        }
        if (source().table().isQuery()) {
            throw new OptionException(
                    "--create cannot learn sizes and keys from a query: create table " + toTable + " yourself");
        }
        if (writeOptions.keySet().stream().anyMatch(option -> option.startsWith("column."))) {
            throw new OptionException(
                    "--create would name the columns as the source does, not as column.NAME says: create table "
                            + toTable + " yourself");
        }
        EarlierCheckpoints earlier = new EarlierCheckpoints(database(context, to), reader());
        new TargetTable(database(context, to), toTable)
                .createLike(
                        source().database(),
                        source().table(),
                        Names.list(reader().getTableOptions().getColumns()),
                        reader().getReaderOptions().getFilter());
        findTarget(to, false);
        earlier.forget(name, source().table());
    }

    /** Leaves out the rows that this table shows of others in the copy, which inherit from it. */
    void leaveOutRowsOf(List<TableCopy> copies) throws SQLException {
        new DatabaseTables(source().database())
                .withoutRowsOf(
                        source().table(),
                        copies.stream().map(copy -> copy.source().table()).toList())
                .ifPresent(own -> ownRows = own);
    }

    /** A writer sees only the text 0101, so this is the one place that can tell it from a hundred and one. */
    private void checkBits(Table written) throws Exception {
        List<String> read = Names.list(reader().getTableOptions().getColumns());
        String options = (readOptions.get("columnSpec") + "," + writeOptions.get("columnSpec") + ","
                        + writeOptions.get("ignoreFields"))
                .toLowerCase(Locale.ROOT);
        List<String> handled = List.of(options.split("\\s*[,;|\\n]\\s*"));
        for (String column : DatabaseTables.bitsIntoNumbers(source().table(), written)) {
            if ((read.isEmpty() || read.stream().anyMatch(column::equalsIgnoreCase))
                    && !handled.contains(column.toLowerCase(Locale.ROOT))) {
                throw new SetupException("Column " + column + " of " + table + " holds bits, which " + written.name()
                        + " would take for decimal digits: add --write 'columnSpec=" + column + ";bits'");
            }
        }
    }

    End source() {
        return requireNonNull(source);
    }

    Optional<End> target() {
        return Optional.ofNullable(target);
    }

    boolean tracksChanges() throws Exception {
        return reader().getReaderOptions().isChangeTracking();
    }

    boolean mirrors() throws Exception {
        return reader().getReaderOptions().reloads();
    }

    /** A route that reads at this interval, or else once. A mirror may leave its deletes to a later route. */
    CopyRoute route(@Nullable Duration interval, boolean holdDeletes) throws Exception {
        PipelineEndpoint reader = reader();
        PipelineEndpoint writer = writer();
        ReaderOptions reading = reader.getReaderOptions();
        if (!reading.isChangeTracking()) {
            reading.setFullReload(reading.reloads());
            reading.setFullReloadInterval(null);
        } else if (interval == null) {
            reader.setRepeatCount(1);
        }
        if (ownRows != null) {
            String filter = reading.getFilter();
            reading.setFilter(filter == null || filter.isBlank() ? ownRows : ownRows + " AND (" + filter + "\n)");
        }
        reading.setHoldDeletes(holdDeletes);
        reader.setRepeatInterval(interval);
        DataSource written = requireNonNull(target).database().dataSource();
        reader.getDatabaseOptions().setDataSource(source().database().dataSource());
        writer.getDatabaseOptions().setDataSource(written);
        CheckpointOptions checkpoint = reader.getCheckpointOptions();
        String checkpointName = Objects.requireNonNullElse(checkpoint.getCheckpointName(), name);
        checkpoint.setCheckpointDataSource(written);
        checkpoint.setCheckpointName(checkpointName);
        return new CopyRoute(
                ROUTE, reader, writer, deadLetters ? CopyRoute.letterQueue(context, written, checkpointName) : null);
    }

    PipelineEndpoint reader() throws Exception {
        PipelineEndpoint reader =
                (PipelineEndpoint) context.getComponent("pipeline").createEndpoint("pipeline:source");
        reader.setTable(table);
        options.apply(reader, EndpointOptions.Side.READER, readOptions);
        return reader;
    }

    private PipelineEndpoint writer() throws Exception {
        PipelineEndpoint writer =
                (PipelineEndpoint) context.getComponent("pipeline").createEndpoint("pipeline:target");
        writer.setTable(toTable);
        writer.getWriterOptions().setAllowIdentityInsert(true);
        options.apply(writer, EndpointOptions.Side.WRITER, writeOptions);
        return writer;
    }

    @Override
    public String toString() {
        return table;
    }
}
