package io.github.camelpipeline.routes.internal.copy;

import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.PipelineConstants;
import io.github.camelpipeline.PipelineEndpoint;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.connection.DatabaseTables;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.database.schema.TableName;
import io.github.camelpipeline.internal.file.ColumnTypes;
import io.github.camelpipeline.internal.file.Content;
import io.github.camelpipeline.internal.file.InputFiles.Input;
import io.github.camelpipeline.internal.file.StandaloneFile;
import io.github.camelpipeline.routes.OptionException;
import io.github.camelpipeline.routes.internal.FailureText;
import io.github.camelpipeline.routes.internal.job.CopyRoute;
import io.github.camelpipeline.routes.internal.job.JobCounters;
import io.github.camelpipeline.rows.BadFileException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Loads files into their tables, each file in a transaction of its own. */
final class FileLoad {
    private static final Logger LOG = LoggerFactory.getLogger(FileLoad.class);
    private static final int MOST_NAMED = 10;

    /** Work on one file. */
    @FunctionalInterface
    private interface FileWork {
        void run(Content content) throws Exception;
    }

    private final CamelContext context;
    private final Database database;
    private final CopyRequest request;
    private final Callable<PipelineEndpoint> writers;
    private final Map<String, List<Input>> byTable = new LinkedHashMap<>();
    private final List<String> failed = new ArrayList<>();
    private int files;
    private int loaded;

    FileLoad(CamelContext context, Database database, CopyRequest request, Callable<PipelineEndpoint> writers) {
        this.context = context;
        this.database = database;
        this.request = request;
        this.writers = writers;
    }

    void add(Input input, String table) {
        byTable.computeIfAbsent(table, unused -> new ArrayList<>()).add(input);
        files++;
    }

    /** Refuses a table that is missing and cannot be created, before any file is loaded. */
    void check() throws SQLException {
        boolean mapped = request.writeOptions().keySet().stream().anyMatch(option -> option.startsWith("column."));
        for (String table : byTable.keySet()) {
            TargetTable target = new TargetTable(database, table);
            if (!request.create()) {
                target.canonicalName();
            } else if (mapped && target.find().isEmpty()) {
                throw new OptionException(
                        "--create would name the columns as the file does, not as column.NAME says: rename them with --read fileColumns");
            }
        }
    }

    void run(FileCopyStage stage) throws Exception {
        for (String table : parentsFirst()) {
            load(table, byTable.getOrDefault(table, List.of()), stage);
        }
        if (!failed.isEmpty()) {
            throw incomplete();
        }
    }

    /** The tables in the order given, but each after those that its foreign keys point to. */
    private Collection<String> parentsFirst() throws SQLException {
        DatabaseTables tables = new DatabaseTables(database);
        Map<TableName, String> given = new HashMap<>();
        Map<String, List<TableName>> parents = new HashMap<>();
        for (String name : byTable.size() > 1 ? byTable.keySet() : Set.<String>of()) {
            Table table = tables.find(name).orElse(null);
            if (table != null) {
                given.put(table.name(), name);
                parents.put(name, tables.parents(table));
            }
        }
        Set<String> ordered = new LinkedHashSet<>();
        while (ordered.size() < byTable.size()) {
            List<String> left = byTable.keySet().stream()
                    .filter(name -> !ordered.contains(name))
                    .toList();
            Predicate<String> ready = name -> parents.getOrDefault(name, List.of()).stream()
                    .map(parent -> given.getOrDefault(parent, name))
                    .allMatch(parent -> parent.equals(name) || ordered.contains(parent));
            ordered.add(left.stream().filter(ready).findFirst().orElse(left.get(0)));
        }
        return ordered;
    }

    private void load(String table, List<Input> inputs, FileCopyStage stage) throws Exception {
        PipelineEndpoint writer = writers.call();
        TargetTable target = new TargetTable(database, table);
        List<Input> readable = new ArrayList<>(inputs);
        boolean created = request.create() && target.find().isEmpty() && create(target, readable, writer, stage);
        int before = loaded;
        try {
            if (!readable.isEmpty()) {
                writer.setTable(table);
                write(readable, writer, target.canonicalName(), stage);
            }
        } finally {
            if (created && loaded == before) {
                drop(target, table);
            }
        }
    }

    /** The types hold the values of all files. A file that cannot be read is taken from the list. */
    private boolean create(TargetTable target, List<Input> inputs, PipelineEndpoint writer, FileCopyStage stage)
            throws Exception {
        ColumnTypes types = new ColumnTypes();
        for (Input input : List.copyOf(inputs)) {
            boolean read = attempt(input, stage, content -> {
                try (StandaloneFile file = new StandaloneFile(content, writer.getFileOptions())) {
                    if (file.names().isEmpty() && inputs.size() == 1) {
                        throw new SetupException(
                                content.name() + " is empty, so --create can learn no columns from it");
                    }
                    file.addTo(types);
                }
            });
            if (!read) {
                inputs.remove(input);
            }
        }
        return !inputs.isEmpty() && target.create(model(inputs.get(0).name(), types.columnsFor(database)), false);
    }

    private Table model(String name, List<TableColumn> found) {
        Table loose = new Table(new TableName(null, null, name), "", false, found, List.of(), List.of());
        List<String> key = loose.require(Names.list(request.writeOptions().get("keyColumns")), "keyColumns").stream()
                .map(TableColumn::name)
                .toList();
        List<TableColumn> columns = found.stream()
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

    private static void drop(TargetTable target, String table) {
        try {
            target.dropIfEmpty();
        } catch (SQLException | RuntimeException e) {
            LOG.warn(
                    "Table {} was created for this copy, and could not be dropped again: {}",
                    table,
                    FailureText.describe(e));
        }
    }

    private void write(List<Input> inputs, PipelineEndpoint writer, String table, FileCopyStage stage)
            throws Exception {
        writer.getDatabaseOptions().setDataSource(database.dataSource());
        writer.getWriterOptions().setAfterBatch(stage::countOrCancel);
        Endpoint start = context.getEndpoint("direct:file");
        String queue = request.readOptions().getOrDefault("checkpointName", table);
        context.addRoutes(new CopyRoute(
                TableCopy.ROUTE,
                start,
                writer,
                request.deadLetters() ? CopyRoute.letterQueue(context, database.dataSource(), queue) : null));
        try (ProducerTemplate template = context.createProducerTemplate()) {
            for (Input input : inputs) {
                attempt(input, stage, content -> {
                    Exchange done = template.send(
                            start, exchange -> exchange.getMessage().setBody(content));
                    if (done.getException() != null) {
                        throw done.getException();
                    }
                    loaded++;
                    stage.commit(
                            done.getMessage().getHeader(PipelineConstants.ROW_COUNT, 0L, Long.class),
                            JobCounters.changesIn(done.getMessage()));
                });
            }
        } finally {
            if (byTable.size() > 1) {
                context.getRouteController().stopRoute(TableCopy.ROUTE);
                context.removeRoute(TableCopy.ROUTE);
            }
        }
    }

    /** Returns whether the work was done. A failure that ends the whole copy is thrown. */
    private boolean attempt(Input input, FileCopyStage stage, FileWork work) throws Exception {
        stage.requireWanted();
        try (Content content = input.opener().open()) {
            work.run(content);
            return true;
        } catch (Exception e) {
            stage.rollBack();
            stage.requireWanted();
            if (files == 1 || e instanceof OutageException) {
                throw e;
            }
            failed.add(input.name());
            LOG.warn("{} is not loaded. {}", input.name(), FailureText.describe(e));
            // Other operations overwrite rows, so a file that is mended later must not come after those that follow it.
            if (!request.writeOptions().getOrDefault("operation", "insert").equalsIgnoreCase("insert")) {
                throw incomplete();
            }
            return false;
        }
    }

    private BadFileException incomplete() {
        int untried = files - loaded - failed.size();
        boolean once = Boolean.parseBoolean(request.writeOptions().get("loadOnce"));
        return new BadFileException(loaded + " of " + files + " files are loaded, but not "
                + failed.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
                + (failed.size() > MOST_NAMED ? " and " + (failed.size() - MOST_NAMED) + " more" : "")
                + (untried > 0 ? ", and " + untried + " more that were not tried" : "")
                + (once
                        ? ". Mend what failed, and run the copy again"
                        : ". Mend what failed, and copy only the files that are not loaded"));
    }
}
