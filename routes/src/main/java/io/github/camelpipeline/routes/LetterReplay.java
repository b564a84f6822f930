package io.github.camelpipeline.routes;

import io.github.camelpipeline.routes.internal.arguments.EndpointOptions;
import io.github.camelpipeline.routes.internal.letters.ReplayIntoTables;
import io.github.camelpipeline.routes.internal.letters.WaitingLetters;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Sends dead letters to the tables that rejected them, in their own database. Those that fail again stay. */
public final class LetterReplay {
    /** The letters of one queue for one table. Run the parts one after another. */
    public record Part(String queue, String table, Callable<Job> starter) {}

    /**
     * What there is to do.
     *
     * @param gone how many letters of the file do not wait any more
     * @param firstGone the line of the first of those
     */
    public record Plan(List<Part> parts, long gone, long firstGone) {}

    private final WaitingLetters stored;
    private final @Nullable String name;
    private final Map<String, String> writeOptions = new LinkedHashMap<>();
    private @Nullable Path file;

    LetterReplay(WaitingLetters stored, @Nullable String name) {
        this.stored = stored;
        this.name = name;
    }

    /** Replays only the letters in this exported file, with the values that it gives them. */
    public LetterReplay file(Path corrected) {
        file = corrected;
        return this;
    }

    /** Sets an option of the writer. */
    public LetterReplay write(String option, String value) {
        EndpointOptions.put(writeOptions, option, value);
        return this;
    }

    /** Checks the options and the whole file, and then stores the file's corrections in their letters. */
    public Plan prepare() throws Exception {
        ReplayIntoTables replay = new ReplayIntoTables(stored, name, writeOptions);
        ReplayIntoTables.Selection selection = file == null ? replay.selectAll() : replay.selectAndCorrect(file);
        List<Part> parts = selection.groups().stream()
                .map(group -> new Part(group.queue(), group.target(), () -> replay.start(group, selection.ids())))
                .toList();
        return new Plan(parts, selection.gone(), selection.firstGone());
    }
}
