package io.github.camelpipeline.routes;

import io.github.camelpipeline.SetupException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.jspecify.annotations.Nullable;

/**
 * Copies tables between databases and files, with their identity values. Each checkpoint is kept in the target, and commits
 * together with the rows.
 */
public final class Copy {
    private static final Pattern FOR_ONE_TABLE = Pattern.compile(
            "(?i)query|(key|update|generated)?columns|columnSpec|checkpointName|tableDefinition|scheduler|(column|converter|expression|json)\\..*");

    private final String from;
    private final String to;
    private final List<String> tables;
    private final Map<String, String> readOptions = new LinkedHashMap<>();
    private final Map<String, String> writeOptions = new LinkedHashMap<>();
    private @Nullable String toTable;
    private boolean create;
    private boolean follow;
    private boolean deadLetters;

    /** The databases are JDBC URLs. In them and in option values, {@code {{env:NAME}}} is an environment variable. */
    public Copy(String from, String to, String table) {
        this(from, to, List.of(table));
    }

    private Copy(String from, String to, List<String> tables) {
        this.from = from;
        this.to = to;
        this.tables = List.copyOf(tables);
    }

    /** Copies a file, or - for standard input, to another file, or to the table that is named like it. */
    public static Copy file(String from, String to) {
        return new Copy(from, to, FileCopy.tableOf(from));
    }

    /** Copies these tables one after another, each after those that its foreign keys point to. */
    public static Copy tables(String from, String to, List<String> tables) {
        if (tables.isEmpty() && FileCopy.isFile(from, true)) {
            return file(from, to);
        }
        if (tables.isEmpty()) {
            // What is neither a file nor a database is the first mistake.
            throw new OptionException(
                    "Name a table of " + new DatabaseUrl(from) + " with --table, or add --all-tables");
        }
        return new Copy(from, to, tables);
    }

    /** As {@link #tables}, for the base tables of the source's default schema, without checkpoints and dead letters. */
    public static Copy allTables(String from, String to) {
        return new Copy(from, to, List.of());
    }

    /** Applies only the inserts, updates and deletes since the last such copy. */
    public Copy mirror() {
        return read("fullReload", "true");
    }

    /** As {@link #mirror}, by SQL Server's change tracking. */
    public Copy changeTracking() {
        return read("changeTracking", "true");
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
            boolean fromFile = FileCopy.isFile(from, true);
            boolean toFile = FileCopy.isFile(to, writeOptions.containsKey("format"));
            if (fromFile || toFile) {
                return startFile(context, tally, fromFile, toFile);
            }
            DatabaseUrl source = new DatabaseUrl(from);
            DatabaseUrl target = new DatabaseUrl(to);
            if (tables.size() != 1) {
                return startSeveral(context, tally, source, target);
            }
            TableCopy copy = copyOf(context, tables.get(0));
            Duration interval = copy.interval(follow);
            copy.checkSource(source);
            copy.prepareTarget(target, create);
            context.addRoutes(copy.route(interval, false));
            return new RoutesJob(context, context::stop, tally);
        } catch (Exception e) {
            context.stop();
            throw e;
        }
    }

    private Job startFile(CamelContext context, Tally tally, boolean fromFile, boolean toFile) throws Exception {
        if (tables.size() != 1 || follow) {
            throw new OptionException(
                    "A file holds one table, and is copied once: leave --follow, --all-tables and any second --table out");
        }
        if (toFile && (deadLetters || toTable != null)) {
            throw new OptionException("--dead-letters and --to-table need a database as the target: leave them out");
        }
        FileCopy copy = new FileCopy(context, tally, readOptions, writeOptions);
        if (!toFile) {
            return copy.load(from, new DatabaseUrl(to), toTable != null ? toTable : tables.get(0), create, deadLetters);
        }
        return fromFile ? copy.convert(from, to) : copy.export(new DatabaseUrl(from), tables.get(0), to);
    }

    private TableCopy copyOf(CamelContext context, String table) {
        return new TableCopy(context, table, toTable != null ? toTable : table, readOptions, writeOptions, deadLetters);
    }

    /** All sources come first, so that a mistake in one leaves the target untouched. */
    private Job startSeveral(CamelContext context, Tally tally, DatabaseUrl from, DatabaseUrl to) throws Exception {
        refuseOptionsForOneTable();
        List<TableCopy> copies = new ArrayList<>();
        for (String table : tables.isEmpty() ? baseTables(context, from) : tables) {
            copies.add(copyOf(context, table));
        }
        Duration interval = copies.get(0).interval(follow);
        for (TableCopy copy : copies) {
            copy.checkSource(from);
        }
        for (TableCopy copy : copies) {
            copy.findTarget(to, create);
        }
        CopyOrder order = new CopyOrder(copies);
        if (follow) {
            order.refuseFollowing();
        }
        List<Callable<CopyRoute>> steps = order.steps();
        for (TableCopy copy : copies) {
            copy.prepareTarget(to, create);
        }
        return TurnsJob.start(context, tally, steps, interval);
    }

    private static List<String> baseTables(CamelContext context, DatabaseUrl from) throws SQLException {
        List<String> names = Tables.baseTables(TableCopy.database(context, from.requireExisting()));
        if (names.isEmpty()) {
            throw new SetupException(
                    "The source's default schema has no tables: correct its URL, or name them with --table SCHEMA.TABLE");
        }
        return names;
    }

    private void refuseOptionsForOneTable() {
        Optional<String> option = toTable != null
                ? Optional.of("--to-table")
                : Stream.concat(readOptions.keySet().stream(), writeOptions.keySet().stream())
                        .filter(FOR_ONE_TABLE.asMatchPredicate())
                        .map(name -> name.equals("checkpointName") ? "--name" : name)
                        .findFirst();
        if (option.isPresent()) {
            throw new OptionException("The option " + option.get()
                    + " is for one table only: leave it out, or copy that table by itself");
        }
    }
}
