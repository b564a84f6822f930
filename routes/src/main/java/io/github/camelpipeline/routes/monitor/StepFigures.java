package io.github.camelpipeline.routes.monitor;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What one step of a route has done. The step with the empty id is the reader, or the route as a whole. */
public final class StepFigures {
    /** What is counted. Rows in and out count each attempt; the others count once their batch has committed, except retries. */
    public enum Count {
        READ,
        IN,
        OUT,
        WRITTEN,
        RETRIED,
        SKIPPED,
        DEAD_LETTERED,
        DROPPED,
        ROUNDED
    }

    private final String route;
    private final String step;
    private final Map<Count, LongAdder> counts = new EnumMap<>(Count.class);
    private final LongAdder batches = new LongAdder();
    private final LongAdder outages = new LongAdder();
    private final LongAdder failures = new LongAdder();
    private final LongAdder nanos = new LongAdder();
    private volatile String name;

    StepFigures(String route, String step) {
        this.route = route;
        this.step = step;
        this.name = step;
        Stream.of(Count.values()).forEach(count -> counts.put(count, new LongAdder()));
    }

    public String route() {
        return route;
    }

    public String step() {
        return step;
    }

    public long count(Count count) {
        return requireNonNull(counts.get(count)).sum();
    }

    public long batches() {
        return batches.sum();
    }

    public Duration time() {
        return Duration.ofNanos(nanos.sum());
    }

    void add(Count count, long rows) {
        requireNonNull(counts.get(count)).add(rows);
    }

    void batch(Duration time) {
        batches.increment();
        nanos.add(time.toNanos());
    }

    /** How often the reader has failed, in an outage or else. */
    public long failures(boolean outage) {
        return (outage ? outages : failures).sum();
    }

    void failed(boolean outage) {
        (outage ? outages : failures).increment();
    }

    void worksOn(String target) {
        name = step + " (" + target + ")";
    }

    /** One line of a run's summary. */
    @Override
    public String toString() {
        String counted = Stream.of(Count.values())
                .filter(count -> count(count) > 0)
                .map(count -> String.format(
                        Locale.ROOT,
                        "%,d %s",
                        count(count),
                        count.name().toLowerCase(Locale.ROOT).replace('_', '-')))
                .collect(Collectors.joining(", "));
        return String.format(
                Locale.ROOT,
                "%s%s: %s, %.2f s",
                route,
                step.isEmpty() ? "" : " / " + name,
                counted.isEmpty() ? "no rows" : counted,
                time().toMillis() / 1000.0);
    }
}
