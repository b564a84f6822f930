package io.github.camelpipeline.internal.read.query;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a checkpoint has noted of the tables at its two ends, while that is being compared with the present. */
public final class Observations {
    private static final Logger LOG = LoggerFactory.getLogger(Observations.class);

    private final String checkpoint;
    private final Map<String, List<String>> noted;

    public Observations(String checkpoint, Map<String, List<String>> noted) {
        this.checkpoint = checkpoint;
        this.noted = new TreeMap<>(noted);
    }

    /** What was noted under a name; empty if nothing was. */
    public List<String> get(String name) {
        return noted.getOrDefault(name, List.of());
    }

    /** Notes the present, which may be empty, and returns what was noted before. */
    public List<String> replace(String name, List<String> present) {
        List<String> earlier = get(name);
        if (present.isEmpty()) {
            noted.remove(name);
        } else {
            noted.put(name, present);
        }
        return earlier;
    }

    public Set<String> names() {
        return Set.copyOf(noted.keySet());
    }

    /** Since the present replaces what was noted, each difference is reported once. */
    public void warn(String difference) {
        LOG.warn("Checkpoint {}: {}", checkpoint, difference);
    }

    public Map<String, List<String>> asMap() {
        return noted;
    }
}
