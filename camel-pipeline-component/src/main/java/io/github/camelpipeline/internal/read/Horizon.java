package io.github.camelpipeline.internal.read;

import io.github.camelpipeline.internal.database.TableColumn;
import io.github.camelpipeline.internal.value.BadValueException;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.rows.ValueType;
import java.sql.SQLException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How far a run may read by a cursor, and how long it must wait before the rows up to there are final. */
final class Horizon {
    private static final Logger LOG = LoggerFactory.getLogger(Horizon.class);
    private static final Duration USUAL_SETTLE_DELAY = Duration.ofSeconds(1);
    private static final Duration CLOCK_DRIFT = Duration.ofSeconds(5);

    private final Selection selection;
    private final TableColumn cursor;
    private final Duration settleDelay;
    private boolean futureReported;

    Horizon(Selection selection, TableColumn cursor, @Nullable Duration given) {
        this.selection = selection;
        this.cursor = cursor;
        Duration own = selection.dialect.lateCommits().settleDelay();
        if (isTimestamp()) {
            // Once the column's clock has ticked, no new row can have the value that was highest.
            Duration tick = Duration.ofNanos(
                    cursor.scale() < 0 || !selection.dialect.values().enforcesSizes()
                            ? 1_000_000_000
                            : (long) Math.pow(10, 9 - Math.min(9, cursor.scale())));
            this.settleDelay = Collections.max(
                    List.of(tick, given != null ? given : Collections.max(List.of(own, USUAL_SETTLE_DELAY))));
        } else {
            this.settleDelay = given != null ? given : own;
        }
    }

    boolean isTimestamp() {
        return cursor.type() == ValueType.DATE_TIME || cursor.type() == ValueType.OFFSET_DATE_TIME;
    }

    Duration settleDelay() {
        return settleDelay;
    }

    /** The cursor's highest value that does not lie in the future; null if there is none. */
    @Nullable
    Object highest() throws SQLException {
        Object highest = selection.extreme(cursor, true, Condition.NONE);
        if (highest == null || !isTimestamp()) {
            return highest;
        }
        // A wall clock may be that of any zone.
        OffsetDateTime now = OffsetDateTime.now(ZoneOffset.UTC)
                .plus(CLOCK_DRIFT)
                .plusHours(cursor.type() == ValueType.DATE_TIME ? 14 : 0);
        boolean future = isAfter(highest, now);
        if (future && !futureReported) {
            LOG.warn(
                    "Rows of {} have a {} in the future, such as {}, and wait until then",
                    selection.table.name(),
                    cursor.name(),
                    highest);
        }
        futureReported = future;
        return future
                ? selection.extreme(
                        cursor,
                        true,
                        selection.compare(
                                cursor,
                                "<=",
                                selection.dialect.values().converter(cursor).apply(now)))
                : highest;
    }

    private static boolean isAfter(Object time, OffsetDateTime now) {
        try {
            return ((OffsetDateTime) Conversions.convert(time, ValueType.OFFSET_DATE_TIME)).isAfter(now);
        } catch (BadValueException e) {
            // A zero date, or SQLite's number of seconds.
            return false;
        }
    }
}
