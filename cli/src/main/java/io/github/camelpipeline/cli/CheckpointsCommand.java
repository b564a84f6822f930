package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.Checkpoints;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "checkpoints", description = "List or reset the checkpoints in a database.")
final class CheckpointsCommand {
    /** Where the checkpoints are. */
    static final class Store {
        @Parameters(paramLabel = "DATABASE", description = "The JDBC URL; for a copy, the target's.")
        String url = "";

        @Option(
                names = "--checkpoint-table",
                paramLabel = "TABLE",
                description = "The reader's checkpointTable, if it set one.")
        @Nullable
        String table;

        Checkpoints open() {
            return table == null ? new Checkpoints(url) : new Checkpoints(url, table);
        }
    }

    private final Console console;

    CheckpointsCommand(Console console) {
        this.console = console;
    }

    @Command(name = "list", description = "Print the checkpoints, with tabs between the fields.")
    void list(
            @Mixin Store store,
            @Option(names = "--name", paramLabel = "NAME", description = "Only this checkpoint.") @Nullable String name)
            throws SQLException {
        try (Checkpoints checkpoints = store.open()) {
            List<Checkpoints.Entry> entries = name == null ? checkpoints.list() : List.of(checkpoints.get(name));
            if (entries.isEmpty()) {
                console.say("This database has no checkpoints");
                return;
            }
            console.data().println("name\ttable\tcursor\tposition\tupdated");
            for (Checkpoints.Entry entry : entries) {
                console.data()
                        .println(String.join(
                                "\t",
                                entry.name(),
                                entry.table(),
                                entry.cursor(),
                                String.join(",", entry.position()),
                                entry.updatedAt().toString()));
            }
        }
    }

    @Command(name = "reset", description = "Delete a checkpoint, so that its reader starts from the first row.")
    void reset(
            @Mixin Store store,
            @Option(names = "--name", required = true, paramLabel = "NAME", description = "The checkpoint.")
                    String name)
            throws SQLException {
        try (Checkpoints checkpoints = store.open()) {
            checkpoints.reset(name);
            console.say("Reset checkpoint " + name
                    + ". The next run reads every row; those already copied stay in the target");
        }
    }
}
