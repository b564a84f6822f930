package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.Copy;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "copy",
        description = "Copy tables between databases and files.",
        sortOptions = false,
        sortSynopsis = false,
        footer = "%nIn URLs and option values, {{env:NAME}} stands for an environment variable.")
final class CopyCommand implements Callable<Integer> {
    private final Watcher watcher;

    @Spec
    CommandSpec spec = CommandSpec.create();

    @Parameters(
            index = "0",
            paramLabel = "FROM...",
            description =
                    "A JDBC URL, a SQL Server connection string, or - for standard input; or any number of .csv, .tsv, .jsonl and .xlsx files, folders, globs and .zip archives.")
    String firstSource = "";

    /** The last of these is the target, and any before it are further sources. */
    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "TO",
            hideParamSyntax = true,
            description = "A database, one such file, or - for standard output.")
    List<String> rest = new ArrayList<>();

    @Option(names = "--table", paramLabel = "TABLE", description = "A table or view to read. Repeat it for several.")
    List<String> tables = new ArrayList<>();

    @Option(names = "--all-tables", description = "Read every base table of the source's default schema.")
    boolean allTables;

    @Option(
            names = "--to-table",
            paramLabel = "TABLE",
            description = "The table to write. Default: as --table, or the file.")
    @Nullable
    String toTable;

    @Option(names = "--create", description = "Create the target table if it is missing.")
    boolean create;

    @Option(names = "--operation", paramLabel = "OP", description = "The writer's operation. Default: insert.")
    @Nullable
    String operation;

    @Option(
            names = "--incremental",
            paramLabel = "COLUMN",
            description = "Copy only rows beyond the checkpoint in this column.")
    @Nullable
    String incremental;

    @Option(names = "--mirror", description = "Apply the inserts, updates and deletes since the last such copy.")
    boolean mirror;

    @Option(names = "--changes", description = "As --mirror, by SQL Server's change tracking.")
    boolean changes;

    @Option(names = "--follow", description = "Keep copying new rows until Ctrl-C.")
    boolean follow;

    @Option(names = "--dead-letters", description = "Set bad rows aside in the target, and copy the rest.")
    boolean deadLetters;

    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "Names the checkpoint and dead letters. Default: the target table's.")
    @Nullable
    String name;

    @Option(names = "--read", paramLabel = "OPTION=VALUE", description = "An option of the reader or source file.")
    List<String> read = new ArrayList<>();

    @Option(names = "--write", paramLabel = "OPTION=VALUE", description = "An option of the writer or target file.")
    List<String> write = new ArrayList<>();

    @CommandLine.Mixin
    WebOptions web = new WebOptions();

    CopyCommand(Watcher watcher) {
        this.watcher = watcher;
    }

    private Copy copyOf(List<String> from, String to) {
        if (tables.isEmpty()
                && !allTables
                && read.stream()
                        .anyMatch(option -> option.toLowerCase(Locale.ROOT).startsWith("query="))) {
            // With a query, the table is only a name for its rows.
            tables.add(toTable != null ? toTable : "query");
        }
        if (from.size() == 1) {
            return allTables ? Copy.allTables(from.get(0), to) : Copy.tables(from.get(0), to, tables);
        }
        if (allTables || tables.size() > 1) {
            throw new ParameterException(
                    spec.commandLine(), "Several files go to one --table, or each to the table that is named like it");
        }
        Copy copy = Copy.files(from, to);
        return tables.isEmpty() ? copy : copy.toTable(tables.get(0));
    }

    @Override
    public Integer call() throws Exception {

        if (allTables && !tables.isEmpty()) {
            throw new ParameterException(spec.commandLine(), "Give --table or --all-tables, not both");
        }
        List<String> sources = new ArrayList<>(List.of(firstSource));
        sources.addAll(rest.subList(0, rest.size() - 1));
        Copy copy = copyOf(sources, rest.get(rest.size() - 1));
        Settings.forEach(read, copy::read);
        Settings.forEach(write, copy::write);
        if (mirror) {
            copy.mirror();
        }
        if (changes) {
            copy.changeTracking();
        }
        if (toTable != null) {
            copy.toTable(toTable);
        }
        if (create) {
            copy.create();
        }
        if (operation != null) {
            copy.write("operation", operation);
        }
        if (incremental != null) {
            copy.incremental(incremental);
        }
        if (follow) {
            copy.follow();
        }
        if (deadLetters) {
            copy.deadLetters();
        }
        if (name != null) {
            copy.name(name);
        }
        return web.watch(watcher, mirror || changes ? Work.MIRROR : Work.COPY, copy::start);
    }
}
