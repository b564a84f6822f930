package io.github.camelpipeline.internal.file;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** What a column's values say of its format. Each that fits some formats and not others votes for those that it fits. */
final class Votes<F extends Enum<F>> {
    private static final int ENOUGH = 1000;

    private final List<F> all;
    private final BiFunction<String, F, @Nullable Object> reader;
    private final Map<List<F>, Integer> counts = new HashMap<>();
    private final List<Long> firstLines = new ArrayList<>();
    private int total;
    private int open;
    private String firstOpen = "";
    private long firstOpenLine;

    /** The reader gives null for text that does not fit a format. */
    Votes(List<F> all, BiFunction<String, F, @Nullable Object> reader) {
        this.all = all;
        this.reader = reader;
    }

    /** Returns whether the text fits any format. */
    boolean add(String text, long line) {
        List<F> fitting = new ArrayList<>();
        Set<Object> readings = new HashSet<>();
        for (F format : all) {
            Object value = reader.apply(text, format);
            if (value != null) {
                fitting.add(format);
                readings.add(value);
            }
        }
        // A date that fits day or month first alike tells nothing.
        if (!fitting.isEmpty() && fitting.size() < all.size() && !fitting.equals(all.subList(0, 2))) {
            total++;
            if (counts.merge(fitting, 1, Integer::sum) == 1) {
                firstLines.add(line);
            }
        } else if (readings.size() > 1 && open < ENOUGH && open++ == 0) {
            firstOpen = text;
            firstOpenLine = line;
        }
        return !fitting.isEmpty();
    }

    boolean isEnough() {
        return total >= ENOUGH;
    }

    private int count(F format) {
        return counts.entrySet().stream()
                .filter(vote -> vote.getKey().contains(format))
                .mapToInt(Map.Entry::getValue)
                .sum();
    }

    /** The votes for the best format. */
    int most() {
        return all.stream().mapToInt(this::count).max().orElse(0);
    }

    int dissent() {
        return total - most();
    }

    /** The formats with most votes; all of them if there are none. */
    List<F> best() {
        int most = most();
        return all.stream().filter(format -> count(format) == most).toList();
    }

    /** The one format that all votes are for. */
    Optional<F> unanimous() {
        return best().size() == 1 && dissent() == 0 ? Optional.of(best().get(0)) : Optional.empty();
    }

    /** The line of the first vote of each kind, in order. */
    List<Long> firstLines() {
        return firstLines;
    }

    /** How many values have several readings and no vote. */
    int open() {
        return open;
    }

    String firstOpen() {
        return firstOpen;
    }

    long firstOpenLine() {
        return firstOpenLine;
    }
}
