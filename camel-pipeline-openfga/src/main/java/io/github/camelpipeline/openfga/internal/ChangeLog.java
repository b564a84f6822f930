package io.github.camelpipeline.openfga.internal;

import io.github.camelpipeline.openfga.Tuple;
import java.time.Duration;
import java.time.Instant;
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
    private Set<Store.Entry> seen = Set.of();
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
        Set<Store.Entry> recent = new HashSet<>();
        store.changes(type, (watermark.isAfter(now) ? now : watermark).minus(overlap), entry -> {
            Tuple tuple = entry.stored().tuple();
            Store.Entry earlier = last.put(tuple, entry);
            if (earlier != null
                    && Duration.between(earlier.time(), entry.time()).compareTo(overlap) <= 0) {
                contested.add(tuple);
            }
            if (!seen.contains(entry)) {
                changed.add(tuple);
            }
            if (entry.time().isAfter(nextFrom)) {
                recent.add(entry);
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
        watermark = now;
        return states;
    }
}
