package io.github.camelpipeline.openfga.internal.read;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.read.mirror.DeliveredRows;
import io.github.camelpipeline.internal.read.mirror.DeliveredRows.Change;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.openfga.SourceOptions;
import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.openfga.internal.model.Model;
import io.github.camelpipeline.openfga.internal.rows.TupleRows;
import io.github.camelpipeline.openfga.internal.server.Condition;
import io.github.camelpipeline.openfga.internal.server.Store;
import io.github.camelpipeline.openfga.internal.server.StoredTuple;
import io.github.camelpipeline.rows.RowKind;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.camel.RuntimeCamelException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A store's tuples: a snapshot, and then its changes. Only what differs from the delivered tuples is emitted. */
public final class TupleFeed implements Feed {
    private record State(DeliveredRows.Known known, ChangeLog log) {}

    private final Store store;
    private final @Nullable String type;
    private final Duration overlap;
    private final boolean withConditions;

    /** The relations whose conditional tuples have been reported as left out. */
    private final Set<String> reported = new HashSet<>();

    /** The relations that were found in this update to serve no exclusion. */
    private final Set<String> harmless = new HashSet<>();

    private @Nullable State state;
    private boolean needsSnapshot;

    public TupleFeed(Store store, SourceOptions options) {
        this.store = store;
        this.type = options.getType();
        this.overlap = options.getOverlap();
        this.withConditions = options.isIncludeConditions();
        if (type != null && !store.model().defines(type)) {
            throw new SetupException("The store's model has no type " + type + ": correct type");
        }
    }

    @Override
    public String cursor() {
        return type == null ? "tuples" : "tuples of " + type;
    }

    /** A new model may subtract tuples that were left out earlier. That makes another form, so that a snapshot finds them. */
    private String form() {
        if (withConditions) {
            return "with conditions";
        }
        // A model without conditions is not parsed, so the tuples under one of schema 1.0 can be read too.
        JsonNode model = store.requireModel();
        List<String> exclusions =
                model.path("conditions").isEmpty() ? List.of() : Model.of(model).conditionalExclusions();
        return exclusions.isEmpty() ? "unconditional" : "unconditional, with none in " + String.join(" ", exclusions);
    }

    @Override
    public List<String> columns() {
        return withConditions ? TupleRows.WITH_CONDITION : TupleRows.COLUMNS;
    }

    @Override
    public List<String> key() {
        return TupleRows.COLUMNS;
    }

    @Override
    public List<@Nullable String> row(Change change) {
        List<String> condition = change.detail().isEmpty() ? List.of("", "") : Json.readTexts(change.detail());
        return Stream.concat(change.key().stream(), condition.stream())
                .limit(columns().size())
                .<@Nullable String>map(part -> part.isEmpty() ? null : part)
                .toList();
    }

    @Override
    public Update next(DeliveredRows mirror) throws SQLException {
        harmless.clear();
        String form = form();
        if (state == null || !state.log().position().form().equals(form)) {
            state = null;
            Optional<Position> position = Position.of(mirror.position())
                    .filter(stored -> !needsSnapshot && stored.form().equals(form));
            if (position.isEmpty()) {
                Snapshot snapshot =
                        new Snapshot(mirror.known(), form, mirror.position().isEmpty());
                return new Update(snapshot, true, () -> Objects.requireNonNull(state)
                        .log()
                        .position());
            }
            state = new State(mirror.known(), new ChangeLog(store, type, overlap, position.get()));
        }
        return new Update(changes(state).iterator(), false, state.log()::position);
    }

    private List<Change> changes(State from) {
        Map<Tuple, Optional<StoredTuple>> states = from.log().next((tuple, stored) -> {
            // One that is left out must be looked at, to be reported.
            return stored.filter(this::isLeftOut).isEmpty() && !from.known().isNews(wanted(tuple, stored));
        });
        // The log counts these changes as taken, so it is of no use if a tuple stops the reader here.
        state = null;
        List<Change> changes = differences(
                from.known(),
                states.entrySet().stream()
                        .map(each -> wanted(each.getKey(), each.getValue()))
                        .toList());
        state = from;
        return changes;
    }

    /** The row that a tuple should have, or else its delete. */
    private Change wanted(Tuple tuple, Optional<StoredTuple> stored) {
        stored.filter(this::isLeftOut).ifPresent(this::report);
        if (stored.isEmpty() || isLeftOut(stored.get())) {
            return new Change(RowKind.DELETE, TupleRows.key(tuple), "");
        }
        Condition condition = stored.get().condition();
        return new Change(
                RowKind.INSERT,
                TupleRows.key(tuple),
                condition == null
                        ? ""
                        : Json.write(List.of(condition.name(), Objects.toString(condition.context(), ""))));
    }

    private boolean isLeftOut(StoredTuple stored) {
        return !withConditions && stored.condition() != null;
    }

    private void report(StoredTuple stored) {
        String relation = stored.tuple().objectType() + "#" + stored.tuple().relation();
        if (harmless.contains(relation)) {
            return;
        }
        String fact = "A tuple of " + relation + " has condition " + stored.conditionName()
                + ", for which these rows have no column";
        if (store.model().subtracts(stored.tuple())) {
            throw new SetupException(
                    fact + ". It serves an exclusion, so leaving it out could grant: set includeConditions=true");
        }
        harmless.add(relation);
        if (reported.add(relation)) {
            LoggerFactory.getLogger(TupleFeed.class)
                    .warn("{}. All such tuples are left out: set includeConditions=true to get them", fact);
        }
    }

    /** Takes rows of distinct tuples for delivered, and returns what that takes, deletes first. A new condition takes both. */
    private List<Change> differences(DeliveredRows.Known known, Collection<Change> wanted) {
        List<Change> changes = new ArrayList<>();
        for (Change row : wanted) {
            if (known.isNews(row)) {
                Change old = new Change(RowKind.DELETE, row.key(), "");
                if (withConditions && row.kind() != RowKind.DELETE && known.isNews(old)) {
                    changes.add(old);
                }
                changes.add(row);
                known.apply(row);
            }
        }
        changes.sort(Comparator.comparing(change -> change.kind() != RowKind.DELETE));
        return changes;
    }

    @Override
    public void forget(boolean whole) {
        state = null;
        needsSnapshot |= whole;
    }

    /** The differences that all pages show, and then what changed meanwhile, as pages are no snapshot. */
    private final class Snapshot implements Iterator<Change> {
        private final DeliveredRows.Known known;

        /** The first load goes out page by page. Later ones keep their few inserts until the deletes are known. */
        private final boolean firstLoad;

        private final Position before;
        private final Iterator<List<StoredTuple>> pages = store.pages();
        private final Map<List<String>, Change> waiting = new LinkedHashMap<>();
        private Iterator<Change> part = Collections.emptyIterator();
        private boolean ended;

        Snapshot(DeliveredRows.Known known, String form, boolean firstLoad) {
            this.before = ChangeLog.beforeSnapshot(store, form, overlap);
            this.known = known;
            this.firstLoad = firstLoad;
        }

        @Override
        public boolean hasNext() {
            while (!part.hasNext() && !ended) {
                ended = !pages.hasNext();
                part = (ended ? rest() : page()).iterator();
            }
            return part.hasNext();
        }

        private List<Change> page() {
            for (StoredTuple stored : pages.next()) {
                if (type == null || stored.tuple().objectType().equals(type)) {
                    Change row = wanted(stored.tuple(), Optional.of(stored));
                    waiting.remove(row.key());
                    if (row.kind() != RowKind.DELETE && known.isNews(row)) {
                        waiting.put(row.key(), row);
                    } else if (row.kind() != RowKind.DELETE) {
                        known.keep(row);
                    }
                }
            }
            return firstLoad ? release() : List.of();
        }

        private List<Change> release() {
            List<Change> changes = differences(known, waiting.values());
            waiting.values().forEach(known::keep);
            waiting.clear();
            return changes;
        }

        private List<Change> rest() {
            ChangeLog log = ChangeLog.afterSnapshot(store, type, overlap, before);
            try {
                List<Change> inserts = release();
                List<Change> rest = differences(known, known.rest());
                rest.addAll(inserts);
                rest.addAll(changes(new State(known, log)));
                needsSnapshot = false;
                return rest;
            } catch (SQLException e) {
                throw RuntimeCamelException.wrapRuntimeCamelException(e);
            }
        }

        @Override
        public Change next() {
            return part.next();
        }
    }
}
