package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.LetterReplay;
import io.github.camelpipeline.routes.StoredLetters;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "dead-letters", description = "List, export, replay or discard the rows that were set aside.")
final class DeadLettersCommand {
    private static final String ONE_QUEUE = "Only this queue. Default: all.";

    /** Where the letters are. */
    static final class Store {
        @Parameters(paramLabel = "DATABASE", description = "The JDBC URL; for a copy, the target's.")
        String url = "";

        @Option(
                names = "--dead-letter-table",
                paramLabel = "TABLE",
                description = "The endpoint's table, if a route set one.")
        @Nullable
        String table;

        StoredLetters open() {
            return table == null ? new StoredLetters(url) : new StoredLetters(url, table);
        }
    }

    private final Console console;
    private final Watcher watcher;

    DeadLettersCommand(Console console, Watcher watcher) {
        this.console = console;
        this.watcher = watcher;
    }

    @Command(name = "list", description = "Print the letters that wait, with tabs between the fields.")
    void list(
            @Mixin Store store,
            @Option(names = "--name", paramLabel = "NAME", description = ONE_QUEUE) @Nullable String name)
            throws IOException, SQLException {
        try (StoredLetters letters = store.open()) {
            AtomicBoolean headed = new AtomicBoolean();
            long count = letters.forEach(name, letter -> {
                if (!headed.getAndSet(true)) {
                    console.data().println("name\tid\tattempts\tfailed\terror");
                }
                console.data()
                        .println(Stream.of(
                                        letter.name(),
                                        letter.id(),
                                        letter.attempts().size(),
                                        letter.failedAt(),
                                        letter.fault().message())
                                .map(field -> field.toString().replaceAll("\\p{Cntrl}+", " "))
                                .collect(Collectors.joining("\t")));
            });
            if (count == 0) {
                sayNone(letters, name);
            }
        }
    }

    @Command(name = "export", description = "Write the letters to a file, to correct them for replay --file.")
    void export(
            @Mixin Store store,
            @Option(names = "--name", paramLabel = "NAME", description = ONE_QUEUE) @Nullable String name,
            @Option(names = "--file", paramLabel = "FILE", description = "A new file. Default: standard output.")
                    @Nullable
                    Path file,
            @Option(
                            names = "--format",
                            paramLabel = "csv|jsonl",
                            description = "Default: by the file's name, or else csv.")
                    StoredLetters.@Nullable Format format)
            throws IOException, SQLException {
        boolean json = file != null && file.toString().matches("(?i).*\\.(jsonl?|ndjson)");
        StoredLetters.Format chosen =
                Objects.requireNonNullElse(format, json ? StoredLetters.Format.JSONL : StoredLetters.Format.CSV);
        try (StoredLetters letters = store.open()) {
            long count =
                    file == null ? letters.export(name, chosen, console.data()) : exportTo(file, letters, name, chosen);
            if (file == null && console.data().checkError()) {
                throw new IOException("The export is incomplete: standard output did not take it all");
            }
            if (count == 0) {
                sayNone(letters, name);
            } else {
                console.say("Exported " + Figures.letters(count));
            }
        }
    }

    /** Never overwrites, since the file may hold corrections, and leaves none that is incomplete. */
    static long exportTo(Path file, StoredLetters letters, @Nullable String name, StoredLetters.Format format)
            throws IOException, SQLException {
        Writer out;
        try {
            out = Files.newBufferedWriter(file, StandardOpenOption.CREATE_NEW);
        } catch (FileAlreadyExistsException e) {
            throw new IOException("The file " + file + " exists: delete it, or choose another --file", e);
        } catch (FileSystemException e) {
            throw new IOException("Cannot create " + file + ": check its directory, or choose another --file", e);
        }
        try (out) {
            return letters.export(name, format, out);
        } catch (IOException | SQLException | RuntimeException e) {
            Files.delete(file);
            throw e;
        }
    }

    @Command(
            name = "replay",
            description = "Write the letters to the tables that rejected them. Those that fail again stay.")
    int replay(
            @Mixin Store store,
            @Option(names = "--name", paramLabel = "NAME", description = ONE_QUEUE) @Nullable String name,
            @Option(
                            names = "--file",
                            paramLabel = "FILE",
                            description = "Only the letters in this export, with its values.")
                    @Nullable
                    Path file,
            @Option(names = "--operation", paramLabel = "OP", description = "The writer's operation. Default: insert.")
                    @Nullable
                    String operation,
            @Option(names = "--write", paramLabel = "OPTION=VALUE", description = "An option of the writer.") @Nullable
                    List<String> write)
            throws Exception {
        try (StoredLetters letters = store.open()) {
            LetterReplay replay = letters.replay(name);
            if (write != null) {
                Settings.forEach(write, replay::write);
            }
            if (operation != null) {
                replay.write("operation", operation);
            }
            if (file != null) {
                replay.file(file);
            }
            LetterReplay.Plan plan = replay.prepare();
            if (plan.gone() > 0) {
                console.say("Left out " + Figures.letters(plan.gone()) + ", first on line " + plan.firstGone()
                        + ": already replayed, discarded, or not of this database");
            } else if (plan.parts().isEmpty() && file != null) {
                console.say("The file holds no dead letters" + (name == null ? "" : " of " + name));
            } else if (plan.parts().isEmpty()) {
                sayNone(letters, name);
            }
            return watcher.replay(plan.parts());
        }
    }

    @Command(name = "discard", description = "Delete letters that wait, for good.")
    void discard(
            @Mixin Store store,
            @Option(names = "--name", required = true, paramLabel = "NAME", description = "The queue.") String name,
            @Option(names = "--id", paramLabel = "ID", description = "Only this letter. Default: all of the queue.")
                    @Nullable
                    Set<String> ids)
            throws IOException, SQLException {
        try (StoredLetters letters = store.open()) {
            long count = ids == null ? letters.discard(name) : letters.discard(name, ids);
            if (count == 0) {
                sayNone(letters, name);
            } else {
                console.say("Discarded " + Figures.letters(count));
            }
        }
    }

    private void sayNone(StoredLetters letters, @Nullable String name) throws SQLException {
        Set<String> others = letters.counts().keySet();
        console.say("No dead letters wait in " + Objects.toString(name, "this database")
                + (others.isEmpty() ? "" : ". Some do in " + String.join(", ", others)));
    }
}
