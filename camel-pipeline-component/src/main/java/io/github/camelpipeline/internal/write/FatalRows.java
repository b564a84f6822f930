package io.github.camelpipeline.internal.write;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.rows.Origin;
import io.github.camelpipeline.rows.Rows;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * What a writer has learnt from transactions that the database rolled back whole, as a trigger's ROLLBACK makes it do.
 * No savepoint survives that, so the search for the row goes on in the next attempt at the same rows.
 */
final class FatalRows {
    /** Gives up after this many attempts in a row that share no row with an earlier one. */
    private static final int MOST_UNRELATED_ATTEMPTS = 20;

    private enum Verdict {
        /** A piece must end before this row, because one across it cost the transaction. */
        CUT,
        /** It lacked its parent, which may come later, and so gets a last try after all others. */
        ORPHAN,
        FATAL
    }

    private record Lesson(Verdict verdict, SQLException error) {}

    private final Map<List<Object>, Lesson> lessons = new ConcurrentHashMap<>();
    private final AtomicInteger unrelatedAttempts = new AtomicInteger();

    /**
     * What is known of these rows. It is forgotten when a transaction with them ends in any other way.
     *
     * @param mended whether an error handler has changed them, so that they deserve a try of their own
     */
    Known about(Rows rows, boolean mended, BatchScope scope) {
        Known known = new Known(rows, mended);
        List<List<Object>> names = new ArrayList<>();
        for (int row = 0; row < rows.size() && !lessons.isEmpty(); row++) {
            List<Object> name = known.nameOf(row);
            Lesson lesson = lessons.get(name);
            if (lesson != null) {
                known.note(row, lesson);
                names.add(name);
            }
        }
        if (!names.isEmpty()) {
            known.unrelated = false;
            unrelatedAttempts.set(0);
            scope.unlessLost(() -> names.forEach(lessons::remove));
        }
        return known;
    }

    /** The same, by the places in one batch. */
    final class Known {
        final NavigableMap<Integer, SQLException> fatal = new TreeMap<>();
        final NavigableMap<Integer, SQLException> orphans = new TreeMap<>();
        final TreeSet<Integer> cutBefore = new TreeSet<>();
        private final Rows rows;
        private final boolean mended;
        private boolean unrelated = true;

        private Known(Rows rows, boolean mended) {
            this.rows = rows;
            this.mended = mended;
        }

        /** By its origin, since a step may give it other values in each attempt. */
        private List<Object> nameOf(int row) {
            Origin origin = rows.origin(row);
            return List.of(origin.source(), origin.line(), text(origin.values()), mended ? text(rows.get(row)) : "");
        }

        private static String text(Map<String, @Nullable Object> values) {
            return Arrays.deepToString(values.values().toArray());
        }

        private void note(int row, Lesson lesson) {
            switch (lesson.verdict()) {
                case CUT -> cutBefore.add(row);
                case ORPHAN -> orphans.put(row, lesson.error());
                case FATAL -> {
                    orphans.remove(row);
                    fatal.put(row, lesson.error());
                }
            }
        }

        /** Notes that these rows cost the transaction. */
        void learn(int[] places, SQLException error, boolean lacksParent) {
            if (unrelated && unrelatedAttempts.incrementAndGet() > MOST_UNRELATED_ATTEMPTS) {
                unrelatedAttempts.set(0);
                lessons.clear();
                throw new SetupException(
                        "A row makes the database roll the transaction back, and cannot be found because the"
                                + " rows are new in each attempt: derive them with Rows.withColumn, which keeps their origin");
            }
            unrelated = false;
            int row = places[places.length / 2];
            Verdict verdict = places.length > 1
                    ? Verdict.CUT
                    : lacksParent && !orphans.containsKey(row) ? Verdict.ORPHAN : Verdict.FATAL;
            if (verdict != Verdict.CUT) {
                cutBefore.forEach(cut -> lessons.remove(nameOf(cut)));
                cutBefore.clear();
            }
            Lesson lesson = new Lesson(verdict, error);
            note(row, lesson);
            lessons.put(nameOf(row), lesson);
        }
    }
}
