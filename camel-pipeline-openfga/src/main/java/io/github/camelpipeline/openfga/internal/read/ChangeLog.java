package io.github.camelpipeline.openfga.internal.read;

import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.openfga.internal.server.LogPages;
import io.github.camelpipeline.openfga.internal.server.LogPages.Entry;
import io.github.camelpipeline.openfga.internal.server.Store;
import io.github.camelpipeline.openfga.internal.server.StoredTuple;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Follows a store's changes.
 *
 * <p>An entry takes its place in the log before it commits, and may show any time later: there are replicas, a horizon, and
 * failed queries that look like the end. So neither the clock nor an empty page says how far the log is complete. Only an
 * entry does: once the log shows one, it also shows all that were placed an overlap before it. The token and the watermark
 * move up to there, and the rest is read again.
 */
final class ChangeLog {
    /** The tuples as the reader has them. */
    @FunctionalInterface
    interface Held {
        /** Whether it would change nothing if this were what the store has of the tuple. */
        boolean agrees(Tuple tuple, Optional<StoredTuple> stored);
    }

    /** An entry that the log has shown, and a time that is not after its place. */
    private record Witness(Entry entry, Instant time) {}

    private static final Duration FURTHEST_CLOCK = Duration.ofDays(2);

    private final Store store;
    private final LogPages log;
    private final Duration overlap;
    private final SeenEntries seen = new SeenEntries();

    /** The tuples that are held as they were at some time, which the log has yet to reach. */
    private final Map<Tuple, Instant> ahead = new HashMap<>();

    private Position position;

    /** As {@link Position#heldUntil}, for the entries that an earlier reader or a snapshot has covered. */
    private @Nullable Instant coveredUntil;

    /** The latest time of a witness. */
    private Instant reached;

    /** A later witness, which no reading has passed yet. It is kept, so that a failure does not begin the search anew. */
    private Optional<Witness> witness = Optional.empty();

    private String end;
    private int entriesLeft;
    private Instant lastNews = Instant.EPOCH;
    private Instant lastReading = Instant.EPOCH;

    ChangeLog(Store store, @Nullable String type, Duration overlap, Position position) {
        this.store = store;
        this.log = store.log(type);
        this.overlap = overlap;
        this.position = position;
        this.coveredUntil = position.heldUntil();
        this.reached = position.watermark();
        this.end = position.token();
    }

    /** The position for a snapshot that is about to be taken. */
    static Position beforeSnapshot(Store store, String form, Duration overlap) {
        Instant ours = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        Instant told = store.now().earliest();
        // The time may come from a proxy whose clock is ahead. The server shows that by refusing it.
        Duration back = Duration.ZERO;
        while (!store.log(null).accepts(told.minus(back))) {
            back = back.multipliedBy(2).plusSeconds(1);
            if (back.compareTo(FURTHEST_CLOCK) > 0) {
                throw new SetupException("OpenFGA refuses every start_time for its change log: check its clock");
            }
        }
        Instant began = told.minus(back);
        return new Position(began, form, ours, began, began.minus(overlap), "");
    }

    /** Follows the log from where a snapshot began, which has just ended. */
    static ChangeLog afterSnapshot(Store store, @Nullable String type, Duration overlap, Position before) {
        return new ChangeLog(store, type, overlap, before.holding(store.now().latest()));
    }

    Position position() {
        return position;
    }

    /** What has become of the tuples that changed: each as it is stored, or empty if it is gone. A failure changes nothing. */
    Map<Tuple, Optional<StoredTuple>> next(Held held) {
        Store.Moment now = store.now();
        // The witness is sought first, so that every page is read after the log has shown it.
        seekWitness(now.earliest());
        if (witness.isEmpty() && mayRest(now.earliest())) {
            return Map.of();
        }
        LogReading reading = new LogReading(log, position, end, now.latest());
        List<Entry> entries = reading.entries();
        if (witness.isPresent() && !entries.contains(witness.get().entry())) {
            witness = Optional.empty();
            throw new OutageException(
                    "OpenFGA's change log ended before an entry that it had just shown",
                    new IOException("A query failed, or a replica is behind"));
        }
        List<Integer> news = seen.placesOfNews(entries);
        Set<Tuple> doubted = new HashSet<>();
        Map<Tuple, Optional<StoredTuple>> states = states(reading, news, held, doubted);
        Instant after = news.isEmpty() ? position.heldUntil() : store.now().latest();
        Optional<Instant> complete = witness.map(found -> found.time().minus(overlap));

        // Nothing fails from here on.
        Optional<LogReading.Cut> cut = complete.flatMap(reading::cutBefore);
        int settled = cut.map(LogReading.Cut::count).orElse(0);
        news.forEach(place -> seen.add(entries.get(place)));
        doubted.forEach(tuple -> ahead.put(tuple, after));
        entries.subList(0, settled).forEach(seen::remove);
        position = position.holding(after)
                .movedTo(
                        complete.orElse(Instant.EPOCH),
                        cut.map(LogReading.Cut::token).orElse(position.token()));
        complete.ifPresent(this::forgetDoubtsBefore);
        reached = witness.map(Witness::time).orElse(reached);
        witness = Optional.empty();
        end = reading.end();
        entriesLeft = entries.size() - settled;
        lastReading = now.earliest();
        lastNews = news.isEmpty() ? lastNews : now.earliest();
        return states;
    }

    private void forgetDoubtsBefore(Instant complete) {
        ahead.values().removeIf(complete::isAfter);
        if (coveredUntil != null && complete.isAfter(coveredUntil)) {
            coveredUntil = null;
        }
    }

    /** Finds the second in which the last entry has its place, by bisection, if that is later than before. */
    private void seekWitness(Instant now) {
        long low = witness.map(Witness::time).orElse(reached).getEpochSecond() + 1;
        long high = now.getEpochSecond();
        // The earliest goes first, since that one question settles it for a quiet store.
        for (long second = low; low <= high; second = (low + high + 1) / 2) {
            Instant time = Instant.ofEpochSecond(second);
            Optional<Entry> entry = log.firstFrom(time);
            if (entry.isPresent()) {
                witness = Optional.of(new Witness(entry.get(), time));
                low = second + 1;
            } else {
                high = second - 1;
            }
        }
    }

    /** A burst that nothing follows is never known to be complete. Once an overlap has passed, it is read ever more rarely. */
    private boolean mayRest(Instant now) {
        Duration quiet = Duration.between(lastNews, lastReading);
        return entriesLeft > Store.PAGE
                && quiet.compareTo(overlap) > 0
                && !now.isBefore(lastReading)
                && now.isBefore(lastReading.plus(quiet))
                && log.after(end, position.start(), 1).entries().isEmpty();
    }

    /** Believes a tuple's last entry where that must be its last change. Otherwise it adds the tuple to the doubted, and asks. */
    private Map<Tuple, Optional<StoredTuple>> states(
            LogReading reading, List<Integer> news, Held held, Set<Tuple> doubted) {
        List<Entry> entries = reading.entries();
        int covered = coveredUntil == null || news.isEmpty()
                ? 0
                : reading.countBefore(coveredUntil).orElse(entries.size());
        Map<Tuple, List<Entry>> byTuple = new LinkedHashMap<>();
        for (int place : news) {
            Tuple tuple = entries.get(place).stored().tuple();
            byTuple.computeIfAbsent(tuple, unused -> new ArrayList<>(1)).add(entries.get(place));
            if (place < covered || ahead.containsKey(tuple)) {
                doubted.add(tuple);
            }
        }
        Map<Tuple, Optional<StoredTuple>> states = new LinkedHashMap<>();
        byTuple.forEach((tuple, own) -> {
            if (!doubted.contains(tuple) && !mayHaveRaced(tuple, own)) {
                states.put(tuple, own.get(own.size() - 1).outcome());
                return;
            }
            doubted.add(tuple);
            if (!own.stream().allMatch(entry -> held.agrees(tuple, entry.outcome()))) {
                states.put(tuple, store.find(tuple));
            }
        });
        return states;
    }

    /** Of two entries within an overlap, the log cannot say which committed last. Timestamps may be cut to seconds. */
    private boolean mayHaveRaced(Tuple tuple, List<Entry> own) {
        int last = own.size() - 1;
        Instant clear = own.get(last).timestamp().minus(overlap).minusSeconds(1);
        return Stream.concat(seen.of(tuple), own.stream().limit(last))
                .anyMatch(other -> !other.timestamp().isBefore(clear));
    }
}
