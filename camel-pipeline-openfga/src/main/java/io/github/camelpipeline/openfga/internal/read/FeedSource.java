package io.github.camelpipeline.openfga.internal.read;

import io.github.camelpipeline.internal.batch.Destination;
import io.github.camelpipeline.internal.batch.Source;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.read.mirror.DeliveredRows;
import io.github.camelpipeline.openfga.SourceOptions;
import io.github.camelpipeline.openfga.internal.rows.TupleRows;
import io.github.camelpipeline.openfga.internal.server.LogPages;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.RowsBuilder;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Delivers a feed in batches. A batch that failed is kept and tried again, unless the checkpoint says that it is stale. */
public final class FeedSource implements Source, Source.Pass {
    /** How often the checkpoint is stored while no row changes, which shows that the reader is alive. */
    private static final Duration IDLE = Duration.ofMinutes(1);

    private final Feed feed;
    private final DeliveredRows mirror;
    private final String store;
    private final SourceOptions options;
    private Feed.@Nullable Update update;
    private @Nullable List<DeliveredRows.Change> batch;
    private boolean last;

    /** When this reader last stored the checkpoint, in the terms of {@link System#nanoTime}. */
    private long storedAt = System.nanoTime() - IDLE.toNanos();

    public FeedSource(Feed feed, DeliveredRows mirror, String store, SourceOptions options) {
        this.feed = feed;
        this.mirror = mirror;
        this.store = store;
        this.options = options;
    }

    @Override
    public Pass begin(Workers workers) {
        return this;
    }

    @Override
    public List<Database> databases() {
        return mirror.databases();
    }

    @Override
    public List<String> checkpointNames() {
        return List.of(mirror.name());
    }

    @Override
    public boolean proceed(Destination destination) throws Exception {
        if (!mirror.resume()) {
            forget(false);
        }
        if (update == null && isTimeToReconcile()) {
            forget(true);
        }
        try {
            return deliverAll(destination);
        } catch (LogPages.UnknownTokenException e) {
            LoggerFactory.getLogger(FeedSource.class).warn("{}, so store {} is read anew", e.getMessage(), store);
            forget(true);
            return deliverAll(destination);
        }
    }

    private boolean isTimeToReconcile() {
        return Position.of(mirror.position())
                .map(stored ->
                        Duration.between(stored.reconciled(), Instant.now()).abs())
                .filter(age -> age.compareTo(options.getReconcileInterval()) > 0)
                .isPresent();
    }

    private boolean deliverAll(Destination destination) throws Exception {
        while (destination.isOpen()) {
            Feed.Update current = update != null ? update : feed.next(mirror);
            update = current;
            List<DeliveredRows.Change> changes = batch != null ? batch : take(current.changes());
            batch = changes;
            boolean idle = changes.isEmpty() && !current.snapshot() && System.nanoTime() - storedAt < IDLE.toNanos();
            if (!idle && !deliver(changes, positionAfterBatch(current), destination)) {
                mirror.resume();
                forget(false);
                continue;
            }
            batch = null;
            if (last) {
                update = null;
                return true;
            }
        }
        return false;
    }

    private void forget(boolean whole) {
        feed.forget(whole);
        update = null;
        batch = null;
    }

    private List<DeliveredRows.Change> take(Iterator<DeliveredRows.Change> changes) {
        List<DeliveredRows.Change> taken = new ArrayList<>();
        try {
            while (changes.hasNext() && taken.size() < options.getBatchSize()) {
                taken.add(changes.next());
            }
            last = !changes.hasNext();
            return taken;
        } catch (RuntimeException e) {
            // The feed counts what was taken as delivered.
            forget(false);
            throw e;
        }
    }

    /** Only an update's last batch moves on. The others note what a reader must know that takes over after them. */
    private List<String> positionAfterBatch(Feed.Update current) {
        if (last) {
            return current.position().get().parts();
        }
        return Position.of(mirror.position())
                .filter(unused -> !current.snapshot())
                .map(stored ->
                        stored.holding(current.position().get().heldUntil()).parts())
                .orElse(mirror.position().stream().limit(1).toList());
    }

    private boolean deliver(List<DeliveredRows.Change> changes, List<String> position, Destination destination)
            throws Exception {
        RowsBuilder rows = Rows.builder(TupleRows.textColumns(feed.columns())).origin(store, feed.key(), 1);
        changes.forEach(change -> rows.add(feed.row(change).toArray()));
        boolean moved = mirror.deliver(
                changes,
                rows.build()
                        .withKinds(
                                changes.stream().map(DeliveredRows.Change::kind).toList()),
                position,
                Position.watermarkOf(position)
                        .map(time -> Map.<String, Object>of(WATERMARK, time))
                        .orElse(Map.of()),
                destination);
        storedAt = System.nanoTime();
        return moved;
    }
}
