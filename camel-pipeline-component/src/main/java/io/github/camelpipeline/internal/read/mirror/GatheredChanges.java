package io.github.camelpipeline.internal.read.mirror;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.read.query.Selection;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.RowsBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The inserts and updates of a pass, kept from the first reading to go as one batch. Rows that hand a unique value to
 * each other can land only together, however far apart their keys are.
 */
final class GatheredChanges {
    /** How many times batchBytes the batch may take where unique values can move. */
    private static final int ROOM = 4;

    private static final int BYTES_FOR_EACH_VALUE = 32;

    @SuppressWarnings("ArrayRecordComponent")
    private record Change(RowKind kind, @Nullable Object[] values, long bytes) {}

    private final Selection selection;
    private final boolean uniqueValues;
    private final List<Change> changes = new ArrayList<>();
    private long bytes;
    private boolean withInserts = true;
    private boolean withUpdates = true;

    GatheredChanges(Selection selection) {
        this.selection = selection;
        List<String> key = selection.key.stream().map(TableColumn::name).toList();
        // A view or a query does not show the indexes beneath it.
        this.uniqueValues = selection.table.view()
                || selection.table.isQuery()
                || selection.table.uniqueKeys().stream().anyMatch(index -> !index.containsAll(key));
    }

    /** Keeps a row. If there is no more room, gives up the inserts, which free no value, and then the updates. */
    void add(RowKind kind, Rows rows, int row) {
        if (!(kind == RowKind.INSERT ? withInserts : withUpdates)) {
            return;
        }
        @Nullable Object[] values = rows.get(row).values().toArray();
        Change change = new Change(
                kind,
                values,
                Arrays.stream(values).mapToLong(GatheredChanges::weight).sum());
        changes.add(change);
        bytes += change.bytes();
        if (isFull()) {
            withInserts = false;
            changes.removeIf(kept -> kept.kind() == RowKind.INSERT);
            bytes = changes.stream().mapToLong(Change::bytes).sum();
        }
        if (isFull()) {
            withUpdates = false;
            changes.clear();
            bytes = 0;
        }
    }

    private boolean isFull() {
        return uniqueValues ? bytes / ROOM > selection.batchBytes : exceedsABatch();
    }

    private boolean exceedsABatch() {
        return changes.size() > selection.batchSize || bytes > selection.batchBytes;
    }

    /** Whether {@link #rows} are all the changes, so that no second reading is needed. */
    boolean isComplete() {
        return withInserts && isWorthABatch();
    }

    private boolean isWorthABatch() {
        // Without the inserts, an update that refers to a new row of its own table would come too early.
        return (withInserts || uniqueValues) && changes.stream().anyMatch(change -> change.kind() == RowKind.UPDATE);
    }

    /** The rows to send before any second reading; often none. */
    Rows rows() {
        RowsBuilder rows = Rows.builder(
                        selection.columns.stream().map(TableColumn::asColumn).toList())
                .origin(
                        selection.table.name().toString(),
                        selection.key.stream().map(TableColumn::name).toList(),
                        1);
        if (isWorthABatch()) {
            changes.forEach(change -> rows.add(change.values()));
        }
        return rows.build();
    }

    private static long weight(@Nullable Object value) {
        return BYTES_FOR_EACH_VALUE
                + (value instanceof CharSequence text
                        ? text.length()
                        : value instanceof byte[] binary ? binary.length : 0L);
    }
}
