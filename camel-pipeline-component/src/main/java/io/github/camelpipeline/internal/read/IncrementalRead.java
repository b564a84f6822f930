package io.github.camelpipeline.internal.read;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.database.LateCommits;
import io.github.camelpipeline.internal.database.SetupException;
import io.github.camelpipeline.internal.database.Table;
import io.github.camelpipeline.internal.database.TableColumn;
import io.github.camelpipeline.internal.read.Selection.Condition;
import io.github.camelpipeline.internal.value.BadValueException;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the rows whose cursor column lies beyond the checkpoint, and passes a gap only when nobody can fill it. */
final class IncrementalRead implements ReadMode {
    private static final Logger LOG = LoggerFactory.getLogger(IncrementalRead.class);

    private final Selection selection;
    private final TableColumn cursor;
    private final boolean unique;
    private final Keyset keyset;
    private final Duration settleDelay;
    private long nullsReported;
    private boolean fallReported;

    IncrementalRead(Selection selection, String column, @Nullable Duration settleDelay) throws SQLException {
        Table table = selection.table;
        this.selection = selection;
        this.cursor = table.require(column, "incrementalColumn");
        if (!cursor.type().isWholeNumber() && !(cursor.type() == ValueType.DECIMAL && cursor.scale() <= 0)) {
            throw new SetupException("Column " + cursor.name() + " of " + table.name() + " is of type "
                    + cursor.typeName() + ": set incrementalColumn to an integer column");
        }
        this.unique = table.uniqueKeys().contains(List.of(cursor.name()));
        List<TableColumn> tieBreak = unique ? List.of() : Keyset.keyOf(table).orElse(List.of());
        this.keyset = new Keyset(
                selection,
                Stream.concat(Stream.of(cursor), tieBreak.stream()).distinct().toList(),
                unique || !tieBreak.isEmpty());
        LateCommits lateCommits = selection.dialect.lateCommits();
        this.settleDelay = settleDelay == null ? lateCommits.settleDelay() : settleDelay;
        selection
                .database
                .call(connection -> lateCommits.caveats(connection, table, cursor))
                .forEach(caveat -> LOG.warn("Reading {}: {}", table.name(), caveat));
    }

    @Override
    public String cursor() {
        return cursor.name();
    }

    @Override
    public boolean remembers() {
        return true;
    }

    @Override
    public BatchSource open(List<String> stored, BooleanSupplier cancelled) throws SQLException {
        List<Object> position = keyset.parse(stored);
        reportNulls();
        Object highest = selection.extreme("MAX", cursor);
        int ahead =
                position.isEmpty() ? 1 : highest == null ? -1 : number(highest).compareTo(number(position.get(0)));
        if (ahead < 0 && !fallReported) {
            LOG.warn(
                    "The highest {} in {} is {}, below the checkpoint at {}. If the table was emptied or restored and its ids"
                            + " start again, new rows are passed over until you reset the checkpoint",
                    cursor.name(),
                    selection.table.name(),
                    highest == null ? "none" : highest,
                    position.get(0));
        }
        fallReported = ahead < 0;
        if (highest == null || ahead < 0 || (ahead == 0 && (position.size() == 1 || !keyset.hasRowsAfter(position)))) {
            return () -> null;
        }
        return new Pages(position, highest, cancelled);
    }

    @Override
    public OptionalLong estimate(List<String> stored) throws SQLException {
        Object lowest = selection.extreme("MIN", cursor);
        Object highest = selection.extreme("MAX", cursor);
        if (lowest == null || highest == null) {
            return OptionalLong.of(0);
        }
        double all = number(highest).doubleValue() - number(lowest).doubleValue() + 1;
        double left = stored.isEmpty()
                ? all
                : Math.max(
                        0, number(highest).doubleValue() - number(stored.get(0)).doubleValue());
        OptionalLong rows = selection.database.call(
                connection -> selection.dialect.catalog().estimateRows(connection, selection.table));
        return OptionalLong.of(
                Math.round(Math.min(left, all) / all * (rows.isPresent() ? (double) rows.getAsLong() : all)));
    }

    private void reportNulls() throws SQLException {
        long nulls = cursor.nullable() ? selection.count(Condition.of(selection.quote(cursor) + " IS NULL")) : 0;
        if (nulls > 0 && nulls != nullsReported) {
            LOG.warn(
                    "{} rows of {} have NULL in {} and are not read: give them a value, or set another incrementalColumn",
                    nulls,
                    selection.table.name(),
                    cursor.name());
        }
        nullsReported = nulls;
    }

    private BigDecimal number(Object id) {
        try {
            return (BigDecimal) Conversions.convert(id, ValueType.DECIMAL);
        } catch (BadValueException e) {
            throw new SetupException(
                    "Column " + cursor.name() + " of " + selection.table.name()
                            + " holds a value that is no number: correct it, or set another incrementalColumn",
                    e);
        }
    }

    /** The rows up to the id that was highest when the run began. */
    private final class Pages implements BatchSource {
        private final Object highest;
        private final Fence fence;
        private final BooleanSupplier cancelled;
        private List<Object> position;
        private boolean atGap;
        private boolean ended;

        Pages(List<Object> position, Object highest, BooleanSupplier cancelled) {
            this.position = position;
            this.highest = highest;
            this.cancelled = cancelled;
            this.fence = new Fence(selection, cursor, highest, settleDelay);
            this.atGap = position.isEmpty() || !unique;
        }

        @Override
        public @Nullable Batch next() throws SQLException, InterruptedException {
            if (ended) {
                return null;
            }
            Object after = position.isEmpty() ? null : position.get(0);
            if (atGap) {
                fence.await(after, cancelled);
            }
            // Asked before the page is read: a commit between the two would otherwise leave a gap that looks final.
            boolean passed = fence.isPassed(after);
            Keyset.Page page = keyset.page(position, selection.compare(cursor, "<=", highest));
            Rows rows = passed ? page.rows() : withoutGap(page.rows(), requireNonNull(after));
            if (!rows.isEmpty()) {
                position = keyset.positionAfter(rows);
            }
            boolean atEnd = !position.isEmpty() && number(position.get(0)).compareTo(number(highest)) == 0;
            ended = (passed && page.last()) || (unique && atEnd);
            atGap = page.last() || rows.size() < page.rows().size();
            if (ended && !atEnd) {
                // Past the rows that the filter turned down, so that no later run looks at them again.
                position = List.of(highest);
                return rows.isEmpty() ? keyset.emptyBatch(position) : keyset.batch(rows, position);
            }
            return rows.isEmpty() ? next() : keyset.batch(rows, position);
        }

        /** The first rows, as far as their ids follow on one by one: no late row can come between those. */
        private Rows withoutGap(Rows rows, Object after) {
            int place = rows.columnIndex(cursor.name());
            BigDecimal expected = number(after);
            int count = 0;
            while (count < rows.size()) {
                expected = expected.add(BigDecimal.ONE);
                if (number(requireNonNull(rows.value(count, place))).compareTo(expected) != 0) {
                    break;
                }
                count++;
            }
            return rows.subList(0, count);
        }
    }
}
