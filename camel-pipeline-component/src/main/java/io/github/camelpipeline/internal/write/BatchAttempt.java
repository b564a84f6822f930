package io.github.camelpipeline.internal.write;

import io.github.camelpipeline.internal.database.DeferredChecks;
import io.github.camelpipeline.internal.database.Errors;
import io.github.camelpipeline.internal.transaction.BatchScope;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Applies pieces of one batch for the {@link BadRowSearch}, and counts what has landed. */
final class BatchAttempt implements BadRowSearch.Attempt {
    private final TableModel model;
    private final BatchRows batch;
    private final RowChanges changes;
    private final DeferredChecks checks;
    private final boolean inserts;
    private final Map<Object, Integer> lastOfKey = new HashMap<>();
    private Counts counts = Counts.NONE;

    BatchAttempt(TableModel model, BatchRows batch, RowChanges changes, DeferredChecks checks, boolean inserts) {
        this.model = model;
        this.batch = batch;
        this.changes = changes;
        this.checks = checks;
        this.inserts = inserts;
    }

    Counts counts() {
        return counts;
    }

    @Override
    public void apply(int[] places, BatchScope scope) throws SQLException {
        Counts applied = changes.apply(places, scope);
        checks.check(scope.connection());
        counts = counts.plus(applied);
    }

    @Override
    public boolean adaptTo(SQLException refusal) {
        return changes.adaptTo(refusal);
    }

    @Override
    public boolean mayWait(int row, SQLException refusal) {
        Errors errors = model.dialect.errors();
        if (inserts) {
            return errors.lacksParent(refusal);
        }
        return (errors.isDuplicate(refusal) || (model.selfReferencing && errors.lacksParent(refusal)))
                && isLastOfItsKey(row);
    }

    @Override
    public List<int[]> groups(int[] places, BatchScope scope) throws SQLException {
        return changes.groups(places, scope);
    }

    /** A row that lands late must not overwrite one that came after it. */
    private boolean isLastOfItsKey(int row) {
        if (lastOfKey.isEmpty()) {
            IntStream.range(0, batch.rows().size()).forEach(each -> lastOfKey.put(foldedKey(each), each));
        }
        return Objects.equals(lastOfKey.get(foldedKey(row)), row);
    }

    private Object foldedKey(int row) {
        return model.key.stream()
                .map(column -> Optional.ofNullable(StoredValues.folded(column, batch.value(row, column))))
                .toList();
    }
}
