package io.github.camelpipeline.openfga.internal;

import io.github.camelpipeline.openfga.Tuple;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Follows a store's changes. The log is not in commit order, so each reading starts an overlap before the last one did. */
final class ChangeLog {
    private final Store store;
    private final @Nullable String type;
    private final Duration overlap;
    /** Counted, since a store with whole seconds can log one entry twice. */
    private Map<Store.Entry, Integer> seen = Map.of();

    private boolean first = true;
    private Instant watermark;

    ChangeLog(Store store, @Nullable String type, Duration overlap, Instant watermark) {
        this.store = store;
        this.type = type;
        this.overlap = overlap;
        this.watermark = watermark;
    }

    /** Everything that committed before this time has been read. */
    Instant watermark() {
        return watermark;
    }

    /** What has become of each tuple with a new entry: as it is stored, or empty if it is gone. A failure changes nothing. */
    Map<Tuple, Optional<Store.Stored>> next() {
        Instant now = store.now();
        Instant nextFrom = now.minus(overlap).minusSeconds(1);
        Map<Tuple, Store.Entry> last = new LinkedHashMap<>();
        Set<Tuple> changed = new HashSet<>();

        Set<Tuple> contested = new HashSet<>();
        Map<Store.Entry, Integer> recent = new HashMap<>();
        Instant from = (watermark.isAfter(now) ? now : watermark).minus(overlap);
        // At first we know no earlier entries that one within the overlap might have raced with.
        store.changes(type, first ? from.minus(overlap) : from, entry -> {
            Tuple tuple = entry.stored().tuple();
            Store.Entry earlier = last.put(tuple, entry);
            if (earlier != null
                    && Duration.between(earlier.time(), entry.time()).compareTo(overlap) <= 0) {
                contested.add(tuple);
            }
            int times = entry.time().isAfter(nextFrom) || seen.containsKey(entry)
                    ? recent.merge(entry, 1, Integer::sum)
                    : 1;
            if (times > seen.getOrDefault(entry, 0) && entry.time().isAfter(from.minusSeconds(1))) {
                changed.add(tuple);
            }
        });
        Map<Tuple, Optional<Store.Stored>> states = new LinkedHashMap<>();
        last.forEach((tuple, entry) -> {
            if (changed.contains(tuple)) {
                // Of two entries so close, the log cannot say which committed last.
                states.put(
                        tuple,
                        contested.contains(tuple)
                                ? store.find(tuple)
                                : Optional.of(entry.stored()).filter(stored -> entry.written()));
            }
        });
        seen = recent;
        first = false;
        watermark = now;
        return states;
    }
}
