package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.Copy;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "copy",
        description = "Copy a table from one database to another.",
        sortOptions = false,
        sortSynopsis = false,
        footer = "%nIn URLs and option values, {{env:NAME}} stands for an environment variable.")
final class CopyCommand implements Callable<Integer> {
    private final Watcher watcher;

    @Parameters(index = "0", paramLabel = "FROM", description = "The source's JDBC URL.")
    String from = "";

    @Parameters(index = "1", paramLabel = "TO", description = "The target's JDBC URL.")
    String to = "";

    @Option(names = "--table", required = true, paramLabel = "TABLE", description = "The table or view to read.")
    String table = "";

    @Option(names = "--to-table", paramLabel = "TABLE", description = "The table to write. Default: as --table.")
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

    @Option(names = "--read", paramLabel = "OPTION=VALUE", description = "An option of the reader.")
    Map<String, String> read = new LinkedHashMap<>();

    @Option(names = "--write", paramLabel = "OPTION=VALUE", description = "An option of the writer.")
    Map<String, String> write = new LinkedHashMap<>();

    CopyCommand(Watcher watcher) {
        this.watcher = watcher;
    }

    @Override
    public Integer call() throws Exception {
        Copy copy = new Copy(from, to, table);
        read.forEach(copy::read);
        write.forEach(copy::write);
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
        return watcher.watch(Work.COPY, copy::start);
    }
}
