package io.github.camelpipeline.internal.read.incremental;

import io.github.camelpipeline.internal.database.LateCommits;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.read.query.Selection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds a reader back until no open transaction can still commit a row at or below a given cursor value. */
final class LateCommitBarrier {
    private static final Logger LOG = LoggerFactory.getLogger(LateCommitBarrier.class);
    private static final Duration FIRST_NOTICE = Duration.ofSeconds(3);
    private static final Duration BETWEEN_NOTICES = Duration.ofMinutes(1);
    private static final long LONGEST_PAUSE_MILLIS = 200;

    private final Selection selection;
    private final TableColumn cursor;
    private final Object upTo;
    private final Duration settleDelay;
    private final long raised = System.nanoTime();
    private Duration nextNotice;
    private LateCommits.@Nullable Writers writers;
    private volatile boolean passed;
    private Duration counted;

    /** The id must have been seen in the table before this is called. */
    LateCommitBarrier(Selection selection, TableColumn cursor, Object upTo, Duration settleDelay) {
        this.selection = selection;
        this.cursor = cursor;
        this.upTo = upTo;
        this.settleDelay = settleDelay;
        this.counted = settleDelay;
        this.nextNotice = settleDelay.plus(FIRST_NOTICE);
        this.passed = selection.dialect.lateCommits().hasBound(cursor);
    }

    /** Whether a query that starts from now on sees every row that will ever be between {@code after} and the id. */
    boolean isPassed(@Nullable Object after) throws SQLException {
        Duration waited = Duration.ofNanos(System.nanoTime() - raised);
        if (passed || waited.compareTo(settleDelay) < 0) {
            return passed;
        }
        Optional<String> open = selection.database.call(connection -> {
            if (writers == null) {
                writers = selection.dialect.lateCommits().watch(connection, selection.table, cursor, after, upTo);
            }
            return writers.stillOpen(connection);
        });
        if (open.isPresent() && waited.compareTo(nextNotice) >= 0) {
            nextNotice = waited.plus(BETWEEN_NOTICES);
            LOG.warn(
                    "Reading {} has waited {} s for an open transaction that may still add rows up to {} {}: {}",
                    selection.table.name(),
                    waited.toSeconds(),
                    cursor.name(),
                    upTo,
                    open.get());
        }
        if (open.isPresent()) {
            selection.heldBack(waited.minus(counted));
            counted = waited;
        }
        passed = open.isEmpty();
        if (passed && writers != null) {
            writers.doubt().ifPresent(selection::warnOnce);
        }
        return passed;
    }

    boolean hasPassed() {
        return passed;
    }

    void await(@Nullable Object after, BooleanSupplier cancelled) throws SQLException, InterruptedException {
        for (long pause = 5; !isPassed(after); pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
            if (cancelled.getAsBoolean()) {
                throw new InterruptedException("The reader is stopping");
            }
            Thread.sleep(pause);
        }
    }
}
