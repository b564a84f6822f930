package io.github.camelpipeline.routes.internal.copy;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.PipelineConstants;
import io.github.camelpipeline.PipelineEndpoint;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.database.schema.TableName;
import io.github.camelpipeline.internal.file.Content;
import io.github.camelpipeline.internal.file.Formats;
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
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.support.ProcessorEndpoint;
import org.apache.camel.util.IOHelper;

/** The copies that have a file at one end or both. Each is all or nothing. */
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

    public static String tableOf(String file) {
        return EnvironmentVariables.resolve(file).replaceFirst(".*[/\\\\]", "").replaceFirst("\\..*", "");
    }

    Stage load(String from, DatabaseArgument to, String table, boolean create, boolean deadLetters) throws Exception {
        if (table.equals(STANDARD) || table.isEmpty()) {
            throw new OptionException("Name the table to write with --table");
        }
        String queue = readOptions.remove("checkpointName");
        PipelineEndpoint writer = endpoint();
        writer.setTable(table);
        writer.getWriterOptions().setAllowIdentityInsert(true);
        writeOptions.keySet().stream()
                .filter(options::isForFile)
                .toList()
                .forEach(name -> EndpointOptions.put(readOptions, name, requireNonNull(writeOptions.remove(name))));
        options.apply(writer, EndpointOptions.Side.WRITER, writeOptions);
        FileOptions reading = fileOptions(writer, readOptions);
        Content content = content(from);
        try {
            Database database = TableCopy.database(context, to.requireWritable(create));
            TargetTable target = new TargetTable(database, table);
            if (create && target.find().isEmpty()) {
                target.create(model(content, reading), false);
            }
            String name = target.canonicalName();
            writer.getDatabaseOptions().setDataSource(database.dataSource());
            Endpoint start = context.getEndpoint("direct:file");
            FileCopyStage stage = new FileCopyStage(counters, content, unused -> send(start, content));
            writer.getWriterOptions().setAfterBatch(stage::countOrCancel);
            context.addRoutes(new CopyRoute(
                    TableCopy.ROUTE,
                    start,
                    writer,
                    deadLetters
                            ? CopyRoute.letterQueue(context, database.dataSource(), queue != null ? queue : name)
                            : null));
            return stage;
        } catch (Exception e) {
            IOHelper.close(content);
            throw e;
        }
    }

    private FileCopyStage.Outcome send(Endpoint start, Content content) throws Exception {
        try (ProducerTemplate template = context.createProducerTemplate()) {
            Exchange done = template.send(start, exchange -> {
                exchange.getMessage().setBody(content.path());
                exchange.getMessage().setHeader(Exchange.FILE_NAME, content.name());
            });
            if (done.getException() != null) {
                throw done.getException();
            }
            return new FileCopyStage.Outcome(
                    done.getMessage().getHeader(PipelineConstants.ROW_COUNT, 0L, Long.class),
                    JobCounters.changesIn(done.getMessage()));
        }
    }

    private Table model(Content content, FileOptions reading) throws IOException {
        if (writeOptions.keySet().stream().anyMatch(option -> option.startsWith("column."))) {
            throw new OptionException(
                    "--create would name the columns as the file does, not as column.NAME says: rename them with --read fileColumns");
        }
        try (StandaloneFile file = new StandaloneFile(content, reading)) {
            if (file.names().isEmpty()) {
                throw new SetupException(content.name() + " is empty, so --create can learn no columns from it");
            }
            Table loose = new Table(
                    new TableName(null, null, content.name()), "", false, file.inferColumns(), List.of(), List.of());
            List<String> key = loose.require(Names.list(writeOptions.get("keyColumns")), "keyColumns").stream()
                    .map(TableColumn::name)
                    .toList();
            List<TableColumn> columns = loose.columns().stream()
                    .map(column -> key.contains(column.name())
                            ? new TableColumn(
                                    column.name(),
                                    column.type(),
                                    column.jdbcType(),
                                    "",
                                    column.size(),
                                    column.scale(),
                                    false,
                                    column.fill())
                            : column)
                    .toList();
            return new Table(loose.name(), "", false, columns, key, key.isEmpty() ? List.of() : List.of(key));
        }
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
                return finish(stage, file);
            }
        });
    }

    Stage convert(String from, String to) throws Exception {
        FileOptions reading = fileOptions(endpoint(), readOptions);
        FileOptions writing = fileOptions(endpoint(), writeOptions);
        Content content = content(from);
        return new FileCopyStage(counters, content, stage -> {
            try (StandaloneFile source = new StandaloneFile(content, reading);
                    OutputFile file = new OutputFile(EnvironmentVariables.resolve(to), writing, source.names())) {
                // If the target format has types, infer them, so that numbers and dates do not become text.
                source.read(BATCH, file.hasTypes(), rows -> {
                    stage.countOrCancel(rows);
                    file.write(rows);
                });
                return finish(stage, file);
            }
        });
    }

    private static FileCopyStage.Outcome finish(FileCopyStage stage, OutputFile file) throws IOException {
        stage.countOrCancel(Rows.of(List.of()));
        file.commit();
        return new FileCopyStage.Outcome(stage.rows(), new Job.Changes(stage.rows(), 0, 0));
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

    private static Content content(String from) throws IOException {
        if (from.equals(STANDARD)) {
            return Content.of("standard input", System.in);
        }
        Path path = Path.of(EnvironmentVariables.resolve(from));
        if (!Files.isReadable(path) || Files.isDirectory(path)) {
            throw new SetupException("There is no file " + path + ", or this user may not read it");
        }
        return Content.of(String.valueOf(path.getFileName()), path);
    }
}
