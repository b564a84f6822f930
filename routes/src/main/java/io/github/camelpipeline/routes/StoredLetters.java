package io.github.camelpipeline.routes;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.connection.Pools;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.deadletter.DeadLetterTable;
import io.github.camelpipeline.internal.deadletter.LetterJson;
import io.github.camelpipeline.internal.transaction.BatchScope;
import java.io.IOException;
import java.io.Writer;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The dead letters that wait in a database. Where a queue's name may be null, that stands for all queues. */
public final class StoredLetters implements AutoCloseable {
    /** The forms of an export. Either can be corrected and replayed. */
    public enum Format {
        CSV,
        JSONL
    }

    /** Takes one letter after another. */
    @FunctionalInterface
    public interface Visitor {
        void visit(DeadLetter letter) throws IOException, SQLException;
    }

    static final int PAGE = 500;

    private final Pools pools = new Pools();
    private final Database database;
    private final String tableName;

    /** The letters in the default table of the database at this JDBC URL. */
    public StoredLetters(String url) {
        this(url, DeadLetterTable.DEFAULT_NAME);
    }

    public StoredLetters(String url, String table) {
        this.database = pools.database(new DatabaseUrl(url).requireExisting().url(), null, null);
        this.tableName = table;
    }

    /** How many letters wait in each queue that has any. */
    public SortedMap<String, Long> counts() throws SQLException {
        Optional<DeadLetterTable> table = table();
        return table.isEmpty() ? new TreeMap<>() : table.get().counts();
    }

    /** Visits the letters, queue by queue and oldest first, a page at a time. Returns their number. */
    public long forEach(@Nullable String name, Visitor visitor) throws IOException, SQLException {
        long count = 0;
        for (String queue : queues(name)) {
            DeadLetterTable table = table().orElseThrow();
            List<DeadLetter> page = table.pending(queue, "0", PAGE);
            while (!page.isEmpty()) {
                for (DeadLetter letter : page) {
                    visitor.visit(letter);
                }
                count += page.size();
                page = table.pending(queue, page.get(page.size() - 1).id(), PAGE);
            }
        }
        return count;
    }

    /** Writes the letters, to be encoded in UTF-8, and returns their number. */
    public long export(@Nullable String name, Format format, Writer out) throws IOException, SQLException {
        long count = format == Format.CSV
                ? LetterCsv.write(this, name, out)
                : forEach(name, letter -> out.write(LetterJson.write(letter) + "\n"));
        out.flush();
        return count;
    }

    /** Sets up a replay, which works for as long as this is open. */
    public LetterReplay replay(@Nullable String name) {
        return new LetterReplay(this, name);
    }

    /** Deletes all that wait in a queue, and returns their number. */
    public long discard(String name) throws IOException, SQLException {
        Optional<DeadLetterTable> table = table();
        List<DeadLetter> page = new ArrayList<>();
        AtomicLong count = new AtomicLong();
        forEach(name, letter -> {
            if (page.size() == PAGE) {
                count.addAndGet(delete(table.orElseThrow(), page));
                page.clear();
            }
            page.add(letter);
        });
        return page.isEmpty() ? 0 : count.get() + delete(table.orElseThrow(), page);
    }

    /** Deletes these letters of a queue, all or none, and returns their number. */
    public long discard(String name, Set<String> ids) throws SQLException {
        String queue = queues(name).stream()
                .findFirst()
                .orElseThrow(() -> new SetupException("No dead letters wait in " + name + ": correct --name"));
        DeadLetterTable table = table().orElseThrow();
        try (BatchScope scope = table.begin()) {
            for (String id : ids) {
                if (!table.discard(scope.connection(), queue, id)) {
                    throw new SetupException(
                            "No dead letter " + id + " waits in " + queue + ", so none was discarded: correct --id");
                }
            }
            scope.commit();
        }
        return ids.size();
    }

    private static long delete(DeadLetterTable table, List<DeadLetter> letters) throws SQLException {
        long count = 0;
        try (BatchScope scope = table.begin()) {
            for (DeadLetter letter : letters) {
                count += table.discard(scope.connection(), letter.name(), letter.id()) ? 1 : 0;
            }
            scope.commit();
        }
        return count;
    }

    /** The queues in which letters wait: all, or the one with this name, exactly or else ignoring case. */
    List<String> queues(@Nullable String name) throws SQLException {
        List<String> all = List.copyOf(counts().keySet());
        return name == null
                ? all
                : Names.match(name, all, queue -> queue).stream().toList();
    }

    Optional<DeadLetterTable> table() throws SQLException {
        return DeadLetterTable.find(database, tableName);
    }

    String tableName() {
        return tableName;
    }

    Database database() {
        return database;
    }

    @Override
    public void close() {
        pools.close();
    }
}
