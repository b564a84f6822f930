package io.github.camelpipeline.internal.transaction;

import io.github.camelpipeline.internal.database.Transactions;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The savepoints that one scope keeps so that a try can be undone. Only the holder of the scope's turn uses this.
 *
 * <p>A try takes over the savepoint of its first write, so it costs no round trip. Going back there undoes every later
 * write too. So a try can be undone only while all those writes are its own.
 */
final class Savepoints {
    /** Each one takes a lock on PostgreSQL, which has room for some thousands in all. */
    private static final int MOST_KEPT = 500;

    /** The writes of one try. Its savepoint is null if there was no room to keep it. */
    private static final class Writes {
        final Transactions.@Nullable Mark start;
        final long before;
        long own;

        Writes(Transactions.@Nullable Mark start, long before) {
            this.start = start;
            this.before = before;
        }
    }

    private record Kept(Transactions.Mark mark, List<UndoableScope> users) {}

    private final Deque<Kept> kept = new ArrayDeque<>();
    private final Map<UndoableScope, Writes> byTry = new WeakHashMap<>();
    private long writes;

    /** Counts a write for the tries that it is in. Returns whether its savepoint must stay. */
    boolean record(ConnectedScope holder, Transactions.Mark mark, List<UndoableScope> tries) {
        boolean room = kept.size() < MOST_KEPT;
        List<UndoableScope> starting = new ArrayList<>();
        for (UndoableScope one : tries) {
            byTry.computeIfAbsent(one, first -> {
                        starting.add(first);
                        first.noteWriteIn(holder);
                        return new Writes(room ? mark : null, writes);
                    })
                    .own++;
        }
        writes++;
        boolean stays = room && !starting.isEmpty();
        if (stays) {
            kept.push(new Kept(mark, starting));
        }
        return stays;
    }

    /** Only from the top, since releasing a savepoint releases all later ones. */
    void releaseUnused(ConnectionUse use) {
        Kept lowest = null;
        while (!kept.isEmpty() && kept.element().users().stream().allMatch(UndoableScope::isOver)) {
            lowest = kept.pop();
        }
        if (lowest != null) {
            use.abandon(lowest.mark());
        }
    }

    /** Undoes the writes of a try. Returns false, and changes nothing, if others have come between them. */
    boolean undo(UndoableScope failed) throws SQLException {
        Writes undone = byTry.get(failed);
        if (undone == null) {
            return true;
        }
        Transactions.Mark start = undone.start;
        if (start == null || writes - undone.before != undone.own) {
            return false;
        }
        start.rollBack();
        ConnectedScope.releaseQuietly(start);
        for (Kept dropped = kept.pop(); !dropped.mark().equals(start); ) {
            dropped = kept.pop();
        }
        long count = undone.own;
        writes -= count;
        for (BatchScope scope = failed; scope != null; scope = scope.around) {
            Writes outer = scope instanceof UndoableScope one ? byTry.get(one) : null;
            if (outer != null) {
                outer.own -= count;
            }
        }
        byTry.values().removeIf(other -> other.before >= writes);
        return true;
    }
}
