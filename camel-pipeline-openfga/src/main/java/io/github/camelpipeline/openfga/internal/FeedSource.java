package io.github.camelpipeline.openfga.internal;

import io.github.camelpipeline.internal.batch.Destination;
import io.github.camelpipeline.internal.batch.Source;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.read.mirror.DeliveredRows;
import io.github.camelpipeline.openfga.SourceOptions;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.RowsBuilder;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Delivers a feed in batches. A batch that failed is kept and tried again, unless the checkpoint says that it is stale. */
public final class FeedSource implements Source, Source.Pass {
    /** How often the watermark is stored while nothing changes. */
    private static final Duration IDLE = Duration.ofMinutes(1);

    private final Feed feed;
    private final DeliveredRows mirror;
    private final String store;
    private final SourceOptions options;
    private Feed.@Nullable Update update;
    private @Nullable List<DeliveredRows.Change> batch;
    private boolean last;
    private long reconciled = System.nanoTime();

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
        if (update == null
                && System.nanoTime() - reconciled
                        > options.getReconcileInterval().toNanos()) {
            forget(true);
            reconciled = System.nanoTime();
        }
        while (destination.isOpen()) {
            Feed.Update current = update != null ? update : feed.next(mirror);
            update = current;
            List<DeliveredRows.Change> changes = batch != null ? batch : take(current.changes());
            batch = changes;
            if (!deliver(
                    changes,
                    last
                            ? Optional.of(current.watermark().get())
                            : mirror.position().stream().findFirst().map(Instant::parse),
                    destination)) {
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

    private boolean deliver(List<DeliveredRows.Change> changes, Optional<Instant> watermark, Destination destination)
            throws Exception {
        Optional<Instant> stored = mirror.position().stream().findFirst().map(Instant::parse);
        if (changes.isEmpty()
                && stored.isPresent()
                && watermark.orElseThrow().isBefore(stored.get().plus(IDLE))) {
            return true;
        }
        List<String> columns = feed.columns();
        RowsBuilder rows = Rows.builder(TupleRows.textColumns(columns))
                .origin(
                        store,
                        columns.stream()
                                .filter(name -> !name.equals("except_ids"))
                                .toList(),
                        1);
        changes.forEach(change -> rows.add(feed.row(change).toArray()));
        return mirror.deliver(
                changes,
                rows.build()
                        .withKinds(
                                changes.stream().map(DeliveredRows.Change::kind).toList()),
                watermark.map(Instant::toString).stream().toList(),
                watermark.map(time -> Map.<String, Object>of(WATERMARK, time)).orElse(Map.of()),
                destination);
    }
}
