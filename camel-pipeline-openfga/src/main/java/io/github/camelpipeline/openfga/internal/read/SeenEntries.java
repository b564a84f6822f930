package io.github.camelpipeline.openfga.internal.read;

import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.openfga.internal.server.LogPages.Entry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The entries that have been read and will be read again. They are counted, since timestamps in whole seconds make some alike. */
final class SeenEntries {
    private final Map<Tuple, Map<Entry, Integer>> byTuple = new HashMap<>();

    /** The places in a reading of the entries that were not seen before. */
    List<Integer> placesOfNews(List<Entry> reading) {
        Map<Entry, Integer> times = new HashMap<>();
        List<Integer> places = new ArrayList<>();
        for (int place = 0; place < reading.size(); place++) {
            Entry entry = reading.get(place);
            if (times.merge(entry, 1, Integer::sum)
                    > counts(entry.stored().tuple()).getOrDefault(entry, 0)) {
                places.add(place);
            }
        }
        return places;
    }

    private Map<Entry, Integer> counts(Tuple tuple) {
        return byTuple.getOrDefault(tuple, Map.of());
    }

    Stream<Entry> of(Tuple tuple) {
        return counts(tuple).keySet().stream();
    }

    void add(Entry entry) {
        byTuple.computeIfAbsent(entry.stored().tuple(), unused -> new HashMap<>(2))
                .merge(entry, 1, Integer::sum);
    }

    void remove(Entry entry) {
        byTuple.computeIfPresent(entry.stored().tuple(), (tuple, counts) -> {
            counts.computeIfPresent(entry, (unused, count) -> count == 1 ? null : count - 1);
            return counts.isEmpty() ? null : counts;
        });
    }
}
