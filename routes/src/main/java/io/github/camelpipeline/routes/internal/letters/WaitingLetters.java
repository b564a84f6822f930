package io.github.camelpipeline.routes.internal.letters;

import io.github.camelpipeline.DeadLetterEndpoint;
import io.github.camelpipeline.PipelineComponent;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.deadletter.DeadLetterTable;
import io.github.camelpipeline.internal.deadletter.LetterJson;
import io.github.camelpipeline.routes.internal.job.CopyRoute;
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
import java.util.function.Predicate;
import org.apache.camel.Component;
import org.jspecify.annotations.Nullable;

/**
 * The dead letters that wait in one table, which need not exist. The command and the web page both list, correct,
 * discard and replay letters through this class. Where a queue's name may be null, that stands for all queues.
 */
public final class WaitingLetters {
    /** Takes one letter after another. */
    @FunctionalInterface
    public interface Visitor {
        void visit(DeadLetter letter) throws IOException, SQLException;
    }

    /** The most letters that one query fetches. */
    static final int PAGE = 500;

    private final Database database;
    private final String tableName;

    public WaitingLetters(Database database, String tableName) {
        this.database = database;
        this.tableName = tableName;
    }

    /** The letters in the table that this endpoint writes to. */
    public static WaitingLetters of(DeadLetterEndpoint queue) {
        return new WaitingLetters(
                queue.getCamelContext()
                        .getComponent("pipeline", PipelineComponent.class)
                        .database(queue.getDatabaseOptions()),
                queue.getTable());
    }

    /** How many letters wait in each queue that has any. */
    public SortedMap<String, Long> counts() throws SQLException {
        Optional<DeadLetterTable> table = table();
        return table.isEmpty() ? new TreeMap<>() : table.get().counts();
    }

    /** The queues in which letters wait: all, or the one with this name, exactly or else ignoring case. */
    List<String> queues(@Nullable String name) throws SQLException {
        List<String> all = List.copyOf(counts().keySet());
        return name == null
                ? all
                : Names.match(name, all, queue -> queue).stream().toList();
    }

    /** Visits the letters of the {@link #queues} with this name, oldest first, and returns their number. */
    public long forEach(@Nullable String name, Visitor visitor) throws IOException, SQLException {
        long count = 0;
        for (String queue : queues(name)) {
            count += forOldest(queue, Long.MAX_VALUE, visitor);
        }
        return count;
    }

    /** Visits at most so many letters of exactly this queue, holding one page at a time, and returns their number. */
    public long forOldest(String queue, long most, Visitor visitor) throws IOException, SQLException {
        Optional<DeadLetterTable> table = table();
        long count = 0;
        String afterId = "0";
        while (table.isPresent() && count < most) {
            List<DeadLetter> page = table.get().pending(queue, afterId, (int) Math.min(most - count, PAGE));
            if (page.isEmpty()) {
                break;
            }
            for (DeadLetter letter : page) {
                visitor.visit(letter);
            }
            count += page.size();
            afterId = page.get(page.size() - 1).id();
        }
        return count;
    }

    /** Writes the letters as JSON Lines, and returns their number. */
    public long exportJsonLines(@Nullable String name, Writer out) throws IOException, SQLException {
        return forEach(name, letter -> out.write(LetterJson.write(letter) + "\n"));
    }

    /** Writes the letters as CSV, and returns their number. */
    public long exportCsv(@Nullable String name, Writer out) throws IOException, SQLException {
        return LetterCsv.write(this, name, out);
    }

    /** Puts corrected letters in the place of those with their ids, all or none. */
    public void correct(List<DeadLetter> corrected) throws SQLException {
        if (!corrected.isEmpty()) {
            table().orElseThrow().correct(corrected);
        }
    }

    /** Deletes all that wait in a queue, a page at a time, and returns their number. */
    public long discardAll(String name) throws IOException, SQLException {
        List<DeadLetter> page = new ArrayList<>();
        AtomicLong count = new AtomicLong();
        forEach(name, letter -> {
            if (page.size() == PAGE) {
                count.addAndGet(discard(page));
                page.clear();
            }
            page.add(letter);
        });
        return page.isEmpty() ? 0 : count.get() + discard(page);
    }

    /** Deletes those of these letters that still wait, and returns their number. */
    public long discard(List<DeadLetter> letters) throws SQLException {
        return table().orElseThrow().discard(letters);
    }

    /** Deletes the letters with these ids, or none if one of them does not wait in the queue. */
    public void discardExactly(String name, Set<String> ids) throws SQLException {
        String queue = queues(name).stream()
                .findFirst()
                .orElseThrow(() -> new SetupException("No dead letters wait in " + name + ": correct --name"));
        Optional<String> missing = table().orElseThrow().discardAllOrNone(queue, ids);
        if (missing.isPresent()) {
            throw new SetupException(
                    "No dead letter " + missing.get() + " waits in " + queue + ", so none was discarded: correct --id");
        }
    }

    /** An endpoint that reads the selected letters of a queue for a replay, and takes back those that fail again. */
    DeadLetterEndpoint replayEndpoint(Component deadLetters, String queue, Predicate<DeadLetter> selector)
            throws Exception {
        DeadLetterEndpoint endpoint = CopyRoute.letterQueue(deadLetters, database.dataSource(), queue);
        endpoint.setTable(tableName);
        endpoint.setSelector(selector);
        return endpoint;
    }

    Optional<DeadLetterTable> table() throws SQLException {
        return DeadLetterTable.find(database, tableName);
    }

    public Database database() {
        return database;
    }
}
