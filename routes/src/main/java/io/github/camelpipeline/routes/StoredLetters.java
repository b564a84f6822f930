package io.github.camelpipeline.routes;

import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.database.connection.Pools;
import io.github.camelpipeline.internal.deadletter.DeadLetterTable;
import io.github.camelpipeline.routes.internal.arguments.DatabaseArgument;
import io.github.camelpipeline.routes.internal.letters.WaitingLetters;
import java.io.IOException;
import java.io.Writer;
import java.sql.SQLException;
import java.util.Set;
import java.util.SortedMap;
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

    private final Pools pools = new Pools();
    private final WaitingLetters letters;

    /** The letters in the default table of the database at this JDBC URL. */
    public StoredLetters(String url) {
        this(url, DeadLetterTable.DEFAULT_NAME);
    }

    public StoredLetters(String url, String table) {
        this.letters = new WaitingLetters(
                pools.database(new DatabaseArgument(url).requireExisting().url(), null, null), table);
    }

    /** How many letters wait in each queue that has any. */
    public SortedMap<String, Long> counts() throws SQLException {
        return letters.counts();
    }

    /** Visits the letters, queue by queue and oldest first, a page at a time. Returns their number. */
    public long forEach(@Nullable String name, Visitor visitor) throws IOException, SQLException {
        return letters.forEach(name, visitor::visit);
    }

    /** Writes the letters, to be encoded in UTF-8, and returns their number. */
    public long export(@Nullable String name, Format format, Writer out) throws IOException, SQLException {
        long count = format == Format.CSV ? letters.exportCsv(name, out) : letters.exportJsonLines(name, out);
        out.flush();
        return count;
    }

    /** Sets up a replay, which works for as long as this is open. */
    public LetterReplay replay(@Nullable String name) {
        return new LetterReplay(letters, name);
    }

    /** Deletes all that wait in a queue, and returns their number. */
    public long discard(String name) throws IOException, SQLException {
        return letters.discardAll(name);
    }

    /** Deletes these letters of a queue, all or none, and returns their number. */
    public long discard(String name, Set<String> ids) throws SQLException {
        letters.discardExactly(name, ids);
        return ids.size();
    }

    @Override
    public void close() {
        pools.close();
    }
}
