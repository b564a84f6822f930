package io.github.camelpipeline.internal.file;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the columns of some rows look like, against which one more line can be judged. */
final class ColumnShapes {
    /** So many rows and columns tell as much as all of them. */
    private static final int MOST_ROWS = 40;

    private static final int MOST_COLUMNS = 200;
    private static final Pattern YEAR = Pattern.compile("(19|20)\\d\\d");

    /** What a line is, by the shapes of its cells. */
    enum Verdict {
        /** It has names where the rows have values. */
        NAMES,
        /** It is likely to be a header, though some of its cells could be values. */
        NAMES_LIKE_VALUES,
        ROW,
        /** The shapes do not tell, as in a table of text alone. */
        UNKNOWN
    }

    private final Map<Integer, Map<Shape, Integer>> counts = new HashMap<>();
    private final int[] years = new int[MOST_COLUMNS];
    private final int rows;

    ColumnShapes(List<Line> lines) {
        rows = Math.min(MOST_ROWS, lines.size());
        for (Line line : lines.subList(0, rows)) {
            for (int cell = 0; cell < width(line); cell++) {
                String text = line.text(cell);
                Shape shape = Shape.of(text);
                counts.computeIfAbsent(cell, unused -> new EnumMap<>(Shape.class))
                        .merge(shape, 1, Integer::sum);
                years[cell] += shape == Shape.NUMBER && YEAR.matcher(text).matches() ? 1 : 0;
            }
        }
    }

    private static int width(Line line) {
        return Math.min(MOST_COLUMNS, line.cells().length);
    }

    private int count(int cell, Shape shape) {
        return counts.getOrDefault(cell, Map.of()).getOrDefault(shape, 0);
    }

    private int filled(int cell) {
        return Stream.of(Shape.values())
                .filter(shape -> shape != Shape.EMPTY)
                .mapToInt(shape -> count(cell, shape))
                .sum();
    }

    /** The shape of most of a column's values. */
    private Shape usual(int cell) {
        return Stream.of(Shape.values())
                .filter(shape -> shape != Shape.EMPTY && 2 * count(cell, shape) > filled(cell))
                .findFirst()
                .orElse(Shape.TEXT);
    }

    boolean isAlwaysFilled(int cell) {
        return cell < MOST_COLUMNS && rows > 0 && filled(cell) == rows;
    }

    /** Whether the line has text in this cell, where all rows have numbers or dates. */
    boolean isOutOfPlace(Line line, int cell) {
        return cell < MOST_COLUMNS
                && Shape.of(line.text(cell)) == Shape.TEXT
                && usual(cell).isNumeric()
                && count(cell, Shape.TEXT) == 0;
    }

    /** Whether the line names the columns beyond doubt, so that it is no row with a remark in place of a number. */
    boolean isPlainlyNames(Line line) {
        return judge(line) == Verdict.NAMES
                && (hasRunOfYears(line) || IntStream.range(0, width(line)).anyMatch(cell -> isOutOfPlace(line, cell)));
    }

    Verdict judge(Line line) {
        List<Integer> names = new ArrayList<>();
        List<String> values = new ArrayList<>();
        boolean likeItsColumn = false;
        for (int cell = 0; cell < width(line); cell++) {
            Shape shape = Shape.of(line.text(cell));
            if (shape == Shape.EMPTY || isYearAsName(line, cell)) {
                continue;
            }
            boolean alike = shape != Shape.TEXT && count(cell, shape) > 0;
            if (!alike && usual(cell) != Shape.TEXT && shape != Shape.NUMBER) {
                names.add(cell);
            } else if (shape.isNumeric() || (alike && usual(cell) == shape)) {
                values.add(line.text(cell));
                likeItsColumn |= alike || filled(cell) == 0;
            }
        }
        if (values.isEmpty()) {
            return !names.isEmpty() || hasRunOfYears(line)
                    ? Verdict.NAMES
                    : years(line).length > 0 ? Verdict.NAMES_LIKE_VALUES : Verdict.UNKNOWN;
        }
        boolean corner = names.contains(0) || (line.text(0).isEmpty() && isAlwaysFilled(0) && rows > 1);
        boolean series = isAscending(values) && (names.contains(0) || values.size() > 1);
        boolean named = names.size() > values.size() || (!likeItsColumn && !names.isEmpty());
        return named || (series && (corner || !likeItsColumn)) || isFrameIndex(line)
                ? Verdict.NAMES_LIKE_VALUES
                : Verdict.ROW;
    }

    /** The header that pandas writes for columns without names. */
    private static boolean isFrameIndex(Line line) {
        return line.text(0).isEmpty()
                && IntStream.range(1, width(line))
                        .allMatch(cell -> line.text(cell).equals(String.valueOf(cell - 1)));
    }

    private int[] years(Line line) {
        return IntStream.range(0, width(line))
                .filter(cell -> isYearAsName(line, cell))
                .map(cell -> Integer.parseInt(line.text(cell)))
                .toArray();
    }

    /** Amounts too can be about 2000, but seldom side by side and so close together. */
    private boolean hasRunOfYears(Line line) {
        int[] named = years(line);
        return named.length > 1
                && IntStream.range(1, named.length).allMatch(at -> Math.abs(named[at] - named[at - 1]) <= 10);
    }

    private boolean isYearAsName(Line line, int cell) {
        return YEAR.matcher(line.text(cell)).matches() && (years[cell] == 0 || 2 * years[cell] <= filled(cell));
    }

    private static boolean isAscending(List<String> values) {
        Comparator<String> natural = Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());
        return IntStream.range(1, values.size())
                .allMatch(at -> natural.compare(values.get(at - 1), values.get(at)) < 0);
    }
}
