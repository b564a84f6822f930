package io.github.camelpipeline.internal.deadletter;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.storage.SyncedFiles;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.value.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Dead letters in a JSON Lines file, synced before their batch commits. A crash between the two can store one twice,
 * but never lose one. A replayed letter is taken out of the file.
 */
public final class DeadLetterFile implements DeadLetterStore {
    private static final Logger LOG = LoggerFactory.getLogger(DeadLetterFile.class);

    private final Path file;

    public DeadLetterFile(Path file) {
        this.file = file.toAbsolutePath();
    }

    @Override
    public Optional<Database> database() {
        return Optional.empty();
    }

    @Override
    public void store(
            List<DeadLetter> letters, @Nullable BatchScope scope, java.util.function.Consumer<Exception> failed) {
        if (scope == null) {
            append(letters);
            return;
        }
        // Not sooner, or each try of a failing batch would add its letters again.
        scope.beforeCommit(() -> {
            try {
                append(letters);
            } catch (UncheckedIOException e) {
                failed.accept(e);
                throw e;
            }
        });
    }

    private void append(List<DeadLetter> letters) {
        locked(() -> {
            boolean created = Files.notExists(file);
            try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
                mendEnd(out);
                for (DeadLetter letter : letters) {
                    out.write((LetterJson.write(letter) + "\n").getBytes(StandardCharsets.US_ASCII));
                }
                out.getFD().sync();
            }
            if (created) {
                SyncedFiles.syncFolderOf(file);
            }
            return true;
        });
    }

    /** Ends a last line that an editor left open, and drops one that a crash cut short: its batch never committed. */
    private void mendEnd(RandomAccessFile out) throws IOException {
        long start = out.length();
        for (; start > 0; start--) {
            out.seek(start - 1);
            if (out.read() == '\n') {
                break;
            }
        }
        byte[] last = new byte[Math.toIntExact(out.length() - start)];
        out.seek(start);
        out.readFully(last);
        if (isCutShort(new String(last, StandardCharsets.UTF_8))) {
            LOG.warn("The last line of {} was cut short by a crash, and is dropped; its row is read again", file);
            out.setLength(start);
        } else if (last.length > 0) {
            out.write('\n');
        }
    }

    private static boolean isCutShort(String line) {
        try {
            Json.MAPPER.readTree(line);
            return false;
        } catch (JsonProcessingException e) {
            // A slip in editing is reported when the file is read; what we cut short breaks off at its very end.
            boolean ours = line.startsWith("{\"format\":") || "{\"format\":".startsWith(line);
            return ours
                    && e.getLocation() != null
                    && e.getLocation().getCharOffset() >= line.length() - "false".length();
        }
    }

    @Override
    public List<DeadLetter> pending(String name, String afterId, int most) {
        return locked(() -> {
            TreeMap<String, DeadLetter> first = new TreeMap<>();
            forEach((line, letter) -> {
                if (letter.name().equals(name) && letter.id().compareTo(afterId) > 0) {
                    // Of two lines with one id the later is the letter's newer attempt.
                    first.put(letter.id(), letter);
                    if (first.size() > most) {
                        first.pollLastEntry();
                    }
                }
            });
            return List.copyOf(first.values());
        });
    }

    @Override
    public BatchScope begin() {
        return BatchScope.withoutDatabase();
    }

    @Override
    public boolean markReplayed(List<DeadLetter> letters, BatchScope scope) {
        Map<String, Integer> attempts = letters.stream()
                .collect(Collectors.toMap(
                        DeadLetter::id, letter -> letter.attempts().size()));
        scope.afterCommit(() -> locked(() -> {
            SyncedFiles.replace(
                    file,
                    out -> forEach((line, letter) -> {
                        if (letter.attempts().size() > attempts.getOrDefault(letter.id(), -1)) {
                            out.write((line + "\n").getBytes(StandardCharsets.UTF_8));
                        }
                    }));
            return true;
        }));
        return true;
    }

    @FunctionalInterface
    private interface Visitor {
        void visit(String line, DeadLetter letter) throws IOException;
    }

    private void forEach(Visitor visitor) throws IOException {
        if (Files.notExists(file)) {
            return;
        }
        try (RandomAccessFile end = new RandomAccessFile(file.toFile(), "rw")) {
            mendEnd(end);
        }
        try (BufferedReader lines = Files.newBufferedReader(file)) {
            long number = 0;
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                line = number++ == 0 && line.startsWith("\uFEFF") ? line.substring(1) : line;
                if (!line.isBlank()) {
                    visitor.visit(line, LetterJson.read(line, "line " + number + " of " + file));
                }
            }
        }
    }

    private <T> T locked(SyncedFiles.Locked<T> work) {
        try {
            return SyncedFiles.locked(file.resolveSibling(file.getFileName() + ".lock"), work);
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "Cannot keep dead letters in " + file + " (" + e + "): check the file option", e);
        }
    }
}
