package io.github.camelpipeline.routes.internal.letters;

import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.deadletter.DeadLetterTable;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Matches a corrected file with the letters that wait. It reads the file in pages, and keeps only the ids. */
final class CorrectedLetters {
    /** Finds the table that a letter is for. */
    @FunctionalInterface
    interface Targets {
        Table of(DeadLetter letter) throws SQLException;
    }

    @FunctionalInterface
    private interface PageWork {
        void on(List<LetterCorrection> page) throws IOException, SQLException;
    }

    private static final Pattern ID = Pattern.compile("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}");

    private final WaitingLetters stored;
    private final Optional<DeadLetterTable> table;
    private final List<String> queues;
    private final @Nullable String name;
    private final LetterFile file;
    private final Targets targets;
    private final Map<String, Long> lines = new HashMap<>();
    private long gone;
    private long firstGone = Long.MAX_VALUE;

    CorrectedLetters(WaitingLetters stored, @Nullable String name, Path file, Targets targets) throws SQLException {
        this.stored = stored;
        this.table = stored.table();
        this.queues = stored.queues(name);
        this.name = name;
        this.file = new LetterFile(file);
        this.targets = targets;
    }

    /** Reads the whole file without changing anything, and visits each of its letters that still waits. */
    void check(WaitingLetters.Visitor visitor) throws IOException, SQLException {
        inPages(page -> {
            for (LetterCorrection entry : page) {
                if (!ID.matcher(entry.id()).matches()) {
                    throw file.mistake(entry.line(), "the dead letter's id is missing or changed: restore it");
                }
                Long earlier = lines.put(entry.id(), entry.line());
                if (earlier != null) {
                    throw file.mistake(entry.line(), "line " + earlier + " has the same dead letter: remove one");
                }
            }
            Map<String, DeadLetter> waiting = waiting(page);
            for (LetterCorrection entry : page) {
                DeadLetter letter = waiting.get(entry.id());
                if (letter == null) {
                    gone++;
                    firstGone = Math.min(firstGone, entry.line());
                } else {
                    visitor.visit(corrected(letter, entry).orElse(letter));
                }
            }
        });
    }

    /** Stores the corrections, so that a row that fails again keeps them. */
    void store() throws IOException, SQLException {
        inPages(page -> {
            Map<String, DeadLetter> waiting = waiting(page);
            List<DeadLetter> changed = new ArrayList<>();
            for (LetterCorrection entry : page) {
                DeadLetter letter = waiting.get(entry.id());
                if (letter != null) {
                    corrected(letter, entry).ifPresent(changed::add);
                }
            }
            stored.correct(changed);
        });
    }

    boolean covers(String id) {
        return lines.containsKey(id);
    }

    long gone() {
        return gone;
    }

    long firstGone() {
        return gone == 0 ? 0 : firstGone;
    }

    private Optional<DeadLetter> corrected(DeadLetter letter, LetterCorrection entry) throws SQLException {
        Map<String, @Nullable Object> before = letter.row();
        Map<String, @Nullable Object> after = entry.values().apply(before);
        Table target = targets.of(letter);
        for (String column : after.keySet()) {
            if (!before.containsKey(column) && target.find(column).isEmpty()) {
                throw file.mistake(
                        entry.line(), "table " + target.name() + " has no column " + column + ": rename or remove it");
            }
        }
        boolean same = after.keySet().equals(before.keySet())
                && after.keySet().stream().allMatch(key -> Objects.deepEquals(after.get(key), before.get(key)));
        return same ? Optional.empty() : Optional.of(letter.correctedTo(after));
    }

    private void inPages(PageWork work) throws IOException, SQLException {
        List<LetterCorrection> page = new ArrayList<>();
        file.read(entry -> {
            if (name == null || name.equalsIgnoreCase(entry.queue())) {
                page.add(entry);
            }
            if (page.size() == WaitingLetters.PAGE) {
                work.on(page);
                page.clear();
            }
        });
        work.on(page);
    }

    /** Fetches in the order of the ids, which takes a single query if the file is in the order of its export. */
    private Map<String, DeadLetter> waiting(List<LetterCorrection> page) throws SQLException {
        Map<String, DeadLetter> found = new HashMap<>();
        for (String queue : queues) {
            TreeSet<String> wanted = page.stream()
                    .filter(entry -> entry.queue().equalsIgnoreCase(queue))
                    .map(LetterCorrection::id)
                    .collect(Collectors.toCollection(TreeSet::new));
            while (!wanted.isEmpty()) {
                String justBefore = wanted.first().substring(0, wanted.first().length() - 1);
                List<DeadLetter> letters = table.orElseThrow().pending(queue, justBefore, WaitingLetters.PAGE);
                if (letters.isEmpty()) {
                    break;
                }
                letters.stream()
                        .filter(letter -> wanted.contains(letter.id()))
                        .forEach(letter -> found.put(letter.id(), letter));
                wanted.pollFirst();
                wanted.headSet(letters.get(letters.size() - 1).id(), true).clear();
            }
        }
        return found;
    }
}
