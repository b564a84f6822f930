package io.github.camelpipeline.routes.internal.copy;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.PipelineEndpoint;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.file.Content;
import io.github.camelpipeline.internal.file.Formats;
import io.github.camelpipeline.internal.file.InputFiles;
import io.github.camelpipeline.internal.file.OutputFile;
import io.github.camelpipeline.internal.file.StandaloneFile;
import io.github.camelpipeline.options.FileFormat;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.options.Recovery;
import io.github.camelpipeline.routes.Job;
import io.github.camelpipeline.routes.OptionException;
import io.github.camelpipeline.routes.internal.arguments.DatabaseArgument;
import io.github.camelpipeline.routes.internal.arguments.EndpointOptions;
import io.github.camelpipeline.routes.internal.arguments.EnvironmentVariables;
import io.github.camelpipeline.routes.internal.job.CopyRoute;
import io.github.camelpipeline.routes.internal.job.JobCounters;
import io.github.camelpipeline.routes.internal.job.Stage;
import io.github.camelpipeline.rows.BadFileException;
import io.github.camelpipeline.rows.Rows;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;
import org.apache.camel.support.ProcessorEndpoint;
import org.jspecify.annotations.Nullable;

/** The copies that have a file at one end or both. Each file is all or nothing. */
public final class FileCopy {
    /** The name that stands for standard input or output. */
    private static final String STANDARD = OutputFile.STANDARD;

    private static final int BATCH = 5000;
    private static final Pattern DATABASE = Pattern.compile("(?is)\\w{2,}:.*|.*\\.(db|sqlite3?|mdb|accdb)|.*=.*;.*");

    private final CamelContext context;
    private final JobCounters counters;
    private final Map<String, String> readOptions;
    private final Map<String, String> writeOptions;
    private final EndpointOptions options = new EndpointOptions();

    FileCopy(
            CamelContext context,
            JobCounters counters,
            Map<String, String> readOptions,
            Map<String, String> writeOptions) {
        this.context = context;
        this.counters = counters;
        this.readOptions = new LinkedHashMap<>(readOptions);
        this.writeOptions = new LinkedHashMap<>(writeOptions);
    }

    /** Whether this end of a copy is a file. With {@code anyName} it needs no known extension: its format is known otherwise. */
    public static boolean isFile(String given, boolean anyName) {
        String end = EnvironmentVariables.resolve(given);
        return end.equals(STANDARD)
                || (!DATABASE.matcher(end).matches()
                        && (FileFormat.ofName(end).isPresent() || (anyName && !end.contains("="))));
    }

    private static String tableOf(String file) {
        return file.replaceFirst(".*[/\\\\]", "").replaceFirst("\\..*", "");
    }

    /** Refuses dbo.orders.csv beside dbo.shops.csv, which would share a table, but not sales.2023.csv beside sales.2024.csv. */
    private static void requireOwnTables(List<InputFiles.Input> inputs) {
        Map<String, String> firstByTable = new HashMap<>();
        for (InputFiles.Input input : inputs) {
            String table = tableOf(input.name());
            String first = firstByTable.computeIfAbsent(table.toLowerCase(Locale.ROOT), unused -> input.name());
            if (!lettersOf(first).equalsIgnoreCase(lettersOf(input.name()))) {
                throw new OptionException(
                        first + " and " + input.name() + " would both go to the table " + table
                                + ", since a table is named like its file up to the first point: rename them, or name the table with --table");
            }
        }
    }

    private static String lettersOf(String file) {
        return file.replaceFirst(".*[/\\\\]", "")
                .replaceFirst("(?i)\\.[^.]*(\\.gz)?$", "")
                .replaceAll("\\P{L}", "");
    }

    /** Loads the request's files into this table, or if it is null into the tables that are named like them. */
    Stage load(CopyRequest request, @Nullable String table) throws Exception {
        readOptions.remove("checkpointName");
        writeOptions.keySet().stream()
                .filter(options::isForFile)
                .toList()
                .forEach(name -> EndpointOptions.put(readOptions, name, requireNonNull(writeOptions.remove(name))));
        DatabaseArgument to = new DatabaseArgument(request.to());
        if (table == null && request.sources().contains(STANDARD)) {
            throw unnamedTable();
        }
        InputFiles files = inputs(request.sources(), writer().getFileOptions());
        try {
            if (table == null) {
                requireOwnTables(files.inputs());
            }
            Database database = TableCopy.database(context, to.requireWritable(request.create()));
            FileLoad load = new FileLoad(context, database, request, this::writer);
            for (InputFiles.Input input : files.inputs()) {
                String name = table != null ? table : tableOf(input.name());
                if (name.isEmpty()) {
                    throw unnamedTable();
                }
                load.add(input, name);
            }
            load.check();
            return new FileCopyStage(counters, files, load::run);
        } catch (Exception e) {
            files.close();
            throw e;
        }
    }

    private static OptionException unnamedTable() {
        return new OptionException("Name the table to write with --table");
    }

    private PipelineEndpoint writer() throws Exception {
        PipelineEndpoint writer = endpoint();
        writer.getWriterOptions().setAllowIdentityInsert(true);
        options.apply(writer, EndpointOptions.Side.WRITER, writeOptions);
        fileOptions(writer, readOptions);
        return writer;
    }

    Stage export(DatabaseArgument from, String table, String to) throws Exception {
        TableCopy copy = new TableCopy(context, table, table, readOptions, Map.of(), false);
        PipelineEndpoint reader = copy.reader();
        if (reader.getReaderOptions().remembers()) {
            throw new OptionException(
                    "A file has no place for a checkpoint: leave --incremental, --mirror, --changes and flagColumn out, and choose rows with --read filter");
        }
        copy.interval(false);
        FileOptions writing = fileOptions(endpoint(), writeOptions);
        copy.checkSource(from);
        Table model = copy.source().table();
        List<String> wanted = Names.list(reader.getTableOptions().getColumns());
        List<String> columns = (wanted.isEmpty() ? model.columns() : model.require(wanted, "columns"))
                .stream().map(TableColumn::name).distinct().toList();
        reader.getDatabaseOptions().setDataSource(copy.source().database().dataSource());
        // After an outage a read without a key would start again, and write its rows to the file twice.
        reader.getRecoveryOptions().setOnOutage(Recovery.FAIL);
        reader.getRecoveryOptions().setOutageRetries(0);
        return new FileCopyStage(counters, null, stage -> {
            try (OutputFile file = new OutputFile(EnvironmentVariables.resolve(to), writing, columns)) {
                context.addRoutes(new CopyRoute(
                        TableCopy.ROUTE,
                        reader,
                        new ProcessorEndpoint("output:file", context, exchange -> {
                            Rows rows = exchange.getMessage().getMandatoryBody(Rows.class);
                            stage.countOrCancel(rows);
                            file.write(rows);
                        }),
                        null));
                counters.readers()
                        .remove(TableCopy.ROUTE)
                        .completion()
                        .toCompletableFuture()
                        .get();
                finish(stage, file);
            }
        });
    }

    Stage convert(List<String> from, String to) throws Exception {
        FileOptions reading = fileOptions(endpoint(), readOptions);
        FileOptions writing = fileOptions(endpoint(), writeOptions);
        InputFiles files = inputs(from, reading);
        if (files.inputs().size() > 1) {
            files.close();
            throw new OptionException(
                    "There are " + files.inputs().size()
                            + " files to read, but a file holds one table: give a database as the target, or one file as the source");
        }
        return new FileCopyStage(counters, files, stage -> {
            try (Content content = files.inputs().get(0).opener().open();
                    StandaloneFile source = new StandaloneFile(content, reading);
                    OutputFile file = new OutputFile(EnvironmentVariables.resolve(to), writing, source.names())) {
                // If the target format has types, infer them, so that numbers and dates do not become text.
                source.read(BATCH, file.hasTypes(), rows -> {
                    stage.countOrCancel(rows);
                    file.write(rows);
                });
                finish(stage, file);
            }
        });
    }

    private static void finish(FileCopyStage stage, OutputFile file) throws IOException {
        stage.requireWanted();
        file.commit();
        stage.commit(stage.rows(), new Job.Changes(stage.rows(), 0, 0));
    }

    private PipelineEndpoint endpoint() throws Exception {
        return (PipelineEndpoint) context.getComponent("pipeline").createEndpoint("pipeline:target");
    }

    private FileOptions fileOptions(PipelineEndpoint endpoint, Map<String, String> given) {
        options.apply(endpoint, EndpointOptions.Side.FILE, given);
        try {
            Formats.verify(endpoint.getFileOptions());
        } catch (SetupException | BadFileException e) {
            throw new OptionException(String.valueOf(e.getMessage()));
        }
        return endpoint.getFileOptions();
    }

    private static InputFiles inputs(List<String> names, FileOptions reading) throws IOException {
        return InputFiles.of(names.stream().map(EnvironmentVariables::resolve).toList(), reading);
    }
}
