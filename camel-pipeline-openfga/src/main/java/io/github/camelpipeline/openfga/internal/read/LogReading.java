package io.github.camelpipeline.openfga.internal.read;

import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.openfga.internal.server.LogPages;
import io.github.camelpipeline.openfga.internal.server.LogPages.Entry;
import io.github.camelpipeline.openfga.internal.server.LogPages.Page;
import io.github.camelpipeline.openfga.internal.server.Store;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.slf4j.LoggerFactory;

/** The change log from a position to its end, as one reading showed it. */
final class LogReading {
    /** A place in the reading: how many entries come before it, and the token for those after it. */
    record Cut(int count, String token) {}

    private static final int SHORT_PAGES = 3;

    private final LogPages log;
    private final Instant start;
    private final List<Entry> entries = new ArrayList<>();

    /** The token that follows each number of entries, where a page ended. */
    private final NavigableMap<Integer, String> tokens = new TreeMap<>();

    /** A query that failed looks like the end, and may part the entries of one write. So the end must show twice if it has moved. */
    LogReading(LogPages log, Position from, String formerEnd, Instant began) {
        this.log = log;
        this.start = from.start();
        tokens.put(0, from.token());
        int emptyPages = 0;
        int shortPages = 0;
        while (emptyPages < (end().equals(formerEnd) ? 1 : 2)) {
            Page page = log.after(end(), start, Store.PAGE);
            emptyPages = page.entries().isEmpty() ? emptyPages + 1 : 0;
            entries.addAll(page.entries());
            if (page.token().isEmpty() && emptyPages == 0) {
                break;
            }
            tokens.putIfAbsent(entries.size(), page.token());
            // A store that is always written to gives no empty page, but the reading has then passed its own beginning.
            boolean isShort = emptyPages == 0 && page.entries().size() < Store.PAGE;
            if (isShort && ++shortPages % SHORT_PAGES == 0 && countBefore(began).isPresent()) {
                break;
            }
        }
    }

    List<Entry> entries() {
        return entries;
    }

    String end() {
        return tokens.lastEntry().getValue();
    }

    /** How many of the entries have their place before a time. Empty unless one that follows them is here too. */
    Optional<Integer> countBefore(Instant time) {
        return log.firstFrom(time).map(entries::indexOf).filter(index -> index >= 0);
    }

    /** The place after the entries before a time. A failure here must not hold changes up: it only means reading more next time. */
    Optional<Cut> cutBefore(Instant time) {
        try {
            return countBefore(time).flatMap(count -> tokenAfter(count).map(token -> new Cut(count, token)));
        } catch (OutageException | SetupException | LogPages.UnknownTokenException e) {
            LoggerFactory.getLogger(LogReading.class).debug("The token stays where it is", e);
            return Optional.empty();
        }
    }

    /** The token that follows so many entries, which is had by asking for a page that ends there. */
    private Optional<String> tokenAfter(int count) {
        Map.Entry<Integer, String> before = tokens.floorEntry(count);
        if (before.getKey() == count) {
            return Optional.of(before.getValue());
        }
        List<Entry> expected = entries.subList(before.getKey(), count);
        return Optional.of(log.after(before.getValue(), start, expected.size()))
                .filter(page -> page.entries().equals(expected) && !page.token().isEmpty())
                .map(Page::token);
    }
}
