package io.github.camelpipeline.internal.file;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/** The first lines of a file that are not blank. Its structure is taken from these. */
final class Sample {
    static final int LINES = 200;
    private static final int CHARACTERS = 1 << 20;
    private static final int FEWEST_LINES = 4;
    private static final int MOST_COMMENTS = 5000;

    private Sample() {}

    static List<Line> of(Line.Source lines) throws IOException {
        List<Line> sample = new ArrayList<>();
        int comments = 0;
        long size = 0;
        while (sample.size() - comments < LINES && (size < CHARACTERS || sample.size() < FEWEST_LINES)) {
            Line line = lines.next();
            if (line == null) {
                break;
            }
            if (!line.isBlank() && !CsvStyles.isDeclaration(line)) {
                // However long the comments at the top are, the table below them must be seen.
                comments += comments == sample.size() && comments < MOST_COMMENTS && line.looksLikeComment() ? 1 : 0;
                sample.add(line);
                size += Arrays.stream(line.cells())
                        .mapToLong(cell -> cell instanceof String text ? text.length() + 1 : 1)
                        .sum();
            }
        }
        return sample;
    }

    /** The commonest measure of the lines, and of equally common ones the greatest. */
    static int usual(List<Line> lines, ToIntFunction<Line> measure) {
        return lines.stream()
                .collect(Collectors.groupingBy(measure::applyAsInt, Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .orElse(0);
    }

    /** Whether more than half of the lines pass the test. */
    static boolean most(List<Line> lines, Predicate<Line> test) {
        return 2 * lines.stream().filter(test).count() > lines.size();
    }

    /** Whether a blank line comes right before the one at this place. */
    static boolean isAfterBlank(List<Line> lines, int place) {
        if (place == 0 || place >= lines.size()) {
            return false;
        }
        Line before = lines.get(place - 1);
        long breaks = Arrays.stream(before.cells())
                .mapToLong(cell ->
                        cell instanceof CharSequence text ? (text + ".").lines().count() - 1 : 0)
                .sum();
        return lines.get(place).number() > before.number() + breaks + 1;
    }
}
