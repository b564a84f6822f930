package io.github.camelpipeline.openfga.internal;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.read.mirror.DeliveredRows;
import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.rows.RowKind;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.camel.RuntimeCamelException;
import org.jspecify.annotations.Nullable;

/** A store's tuples: a snapshot, and then its changes. Only what differs from the delivered tuples is emitted. */
public final class TupleFeed implements Feed {
    private record State(DeliveredRows.Known known, ChangeLog log) {}

    private final Store store;
    private final @Nullable String type;
    private final Duration overlap;
    private @Nullable State state;
    private boolean needsSnapshot;

    public TupleFeed(Store store, @Nullable String type, Duration overlap) {
        if (type != null && !store.model().defines(type)) {
            throw new SetupException("The store's model has no type " + type + ": correct type");
        }
        this.store = store;
        this.type = type;
        this.overlap = overlap;
    }

    @Override
    public String cursor() {
        return type == null ? "tuples" : "tuples of " + type;
    }

    @Override
    public List<String> columns() {
        return TupleRows.COLUMNS;
    }

    @Override
    public List<@Nullable String> row(DeliveredRows.Change change) {
        return change.key().stream()
                .<@Nullable String>map(part -> part.isEmpty() ? null : part)
                .toList();
    }

    @Override
    public Update next(DeliveredRows mirror) throws SQLException {
        if (state == null) {
            Optional<Instant> position = mirror.position().stream()
                    .findFirst()
                    .filter(unused -> !needsSnapshot)
                    .map(Instant::parse);
            State fresh =
                    new State(mirror.known(), new ChangeLog(store, type, overlap, position.orElseGet(store::now)));
            if (position.isEmpty()) {
                Update snapshot = new Update(new Snapshot(fresh), fresh.log()::watermark);
                state = fresh;
                return snapshot;
            }
            state = fresh;
        }
        return new Update(changes(state).iterator(), state.log()::watermark);
    }

    private static List<DeliveredRows.Change> changes(State state) {
        return state.log().next().entrySet().stream()
                .map(each -> change(each.getKey(), each.getValue().isPresent()))
                .filter(state.known()::apply)
                .sorted(Comparator.comparing(change -> change.kind() != RowKind.DELETE))
                .toList();
    }

    private static DeliveredRows.Change change(Tuple tuple, boolean present) {
        return new DeliveredRows.Change(present ? RowKind.INSERT : RowKind.DELETE, TupleRows.key(tuple), "");
    }

    @Override
    public void forget(boolean whole) {
        state = null;
        needsSnapshot |= whole;
    }

    /** The new tuples page by page, then those that are gone, and then what changed meanwhile, as pages are no snapshot. */
    private final class Snapshot implements Iterator<DeliveredRows.Change> {
        private final State from;
        private Iterator<DeliveredRows.Change> part;
        private boolean last;

        Snapshot(State from) {
            this.from = from;
            this.part = store.tuples()
                    .map(Store.Stored::tuple)
                    .filter(tuple -> type == null || tuple.objectType().equals(type))
                    .map(tuple -> change(tuple, true))
                    .filter(this::isNew)
                    .iterator();
        }

        private boolean isNew(DeliveredRows.Change row) {
            boolean isNew = from.known().apply(row);
            from.known().keep(row);
            return isNew;
        }

        @Override
        public boolean hasNext() {
            if (!last && !part.hasNext()) {
                try {
                    List<DeliveredRows.Change> rest =
                            new ArrayList<>(from.known().rest());
                    rest.forEach(from.known()::apply);
                    rest.addAll(changes(from));
                    part = rest.iterator();
                } catch (SQLException e) {
                    throw RuntimeCamelException.wrapRuntimeCamelException(e);
                }
                last = true;
                needsSnapshot = false;
            }
            return part.hasNext();
        }

        @Override
        public DeliveredRows.Change next() {
            return part.next();
        }
    }
}
