package io.github.camelpipeline.internal.read.mirror;

import io.github.camelpipeline.internal.read.query.Fingerprint;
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
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Row hashes as lines in a file beside the checkpoint's, of which the last for a key counts. */
public final class RowHashFile implements RowHashes {
    /** Differs from every row's hash, so the row is sent again unless a later line says that it has landed. */
    private static final long UNKNOWN = 0;

    private final Path file;

    public RowHashFile(Path file) {
        this.file = file;
    }

    @Override
    public void loadInto(HashIndex index) {
        locked(() -> {
            long lines = forEach(entry -> index.put(Fingerprint.ofKey(entry.key()), entry.hash()));
            if (lines > 3 * index.countUnmarked() + 1000) {
                HashIndex written = new HashIndex();
                SyncedFiles.replace(
                        file,
                        out -> forEach(entry -> {
                            Fingerprint key = Fingerprint.ofKey(entry.key());
                            if (index.get(key) != HashIndex.MISSING && written.mark(key)) {
                                out.write(line(entry.key(), index.get(key)).getBytes(StandardCharsets.US_ASCII));
                            }
                        }));
            }
            return true;
        });
    }

    @Override
    public List<List<String>> unmarkedKeys(HashIndex index) {
        List<List<String>> keys = new ArrayList<>();
        locked(() -> forEach(entry -> {
            Fingerprint key = Fingerprint.ofKey(entry.key());
            if (index.get(key) != HashIndex.MISSING && index.mark(key)) {
                keys.add(entry.key());
            }
        }));
        return keys;
    }

    /** The rows may land though we never hear of it, and the source then go back to what it was. */
    @Override
    public void record(List<Entry> entries, BatchScope scope) {
        append(entries.stream().map(entry -> line(entry.key(), UNKNOWN)).collect(Collectors.joining()));
        scope.afterCommit(() -> append(
                entries.stream().map(entry -> line(entry.key(), entry.hash())).collect(Collectors.joining())));
    }

    @Override
    public void clear(BatchScope scope) {
        locked(() -> Files.deleteIfExists(file));
    }

    private static String line(List<String> key, long hash) {
        return "[" + (hash == HashIndex.MISSING ? "null" : hash) + ","
                + Json.asciiTexts(key).substring(1) + "\n";
    }

    private void append(String lines) {
        locked(() -> {
            try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
                out.seek(out.length());
                // The empty line ends one that a crash may have cut short.
                out.write(("\n" + lines).getBytes(StandardCharsets.US_ASCII));
                out.getFD().sync();
            }
            SyncedFiles.syncFolderOf(file);
            return true;
        });
    }

    @FunctionalInterface
    private interface Visitor {
        void visit(Entry entry) throws IOException;
    }

    private long forEach(Visitor visitor) throws IOException {
        long count = 0;
        if (Files.exists(file)) {
            try (BufferedReader lines = Files.newBufferedReader(file)) {
                for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                    // A line cut short belongs to rows that were not delivered, or are marked as unknown.
                    if (line.endsWith("\"]")) {
                        List<String> parts = Json.readTexts(line);
                        visitor.visit(new Entry(
                                parts.subList(1, parts.size()),
                                parts.get(0).equals("null") ? HashIndex.MISSING : Long.parseLong(parts.get(0))));
                        count++;
                    }
                }
            }
        }
        return count;
    }

    private <T> T locked(SyncedFiles.Locked<T> work) {
        try {
            return SyncedFiles.locked(file.resolveSibling(file.getFileName() + ".lock"), work);
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "Cannot keep row hashes in " + file + " (" + e + "): check checkpointDirectory", e);
        }
    }
}
