package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.options.FileOptions;
import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file's columns.
 *
 * @param names one for each cell; empty for a stray column, which must then hold nothing
 * @param after the rows begin after this line
 * @param isLine whether that line has these names
 */
record Header(List<String> names, long after, boolean isLine) {
    static final int SAMPLE = 100;
    private static final int SAMPLE_CHARACTERS = 1 << 20;
    private static final Logger LOG = LoggerFactory.getLogger(Header.class);
    private static final Pattern DATA = Pattern.compile("[-+]?\\d[-\\d.,:/T ]*");
    private static final Pattern YEAR = Pattern.compile("(19|20)\\d\\d");

    /** What is left of a name when case, accents, spaces and punctuation are set aside. */
    static String simplified(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKD)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\p{N}]", "");
    }

    /** The first lines that are not blank. */
    static List<Line> sample(Line.Source lines) throws IOException {
        List<Line> sample = new ArrayList<>();
        long size = 0;
        while (sample.size() < SAMPLE && size < SAMPLE_CHARACTERS) {
            Line line = lines.next();
            if (line == null) {
                break;
            }
            if (!line.isBlank() && !CsvStyles.isDeclaration(line)) {
                sample.add(line);
                size += Arrays.stream(line.cells())
                        .mapToLong(cell -> cell instanceof String text ? text.length() + 1 : 1)
                        .sum();
            }
        }
        return sample;
    }

    static long matches(Line line, Set<String> expected) {
        return expected.isEmpty()
                ? 0
                : IntStream.range(0, line.cells().length)
                        .mapToObj(line::text)
                        .filter(text -> !text.isEmpty() && text.length() < 1000)
                        .map(Header::simplified)
                        .filter(expected::contains)
                        .distinct()
                        .count();
    }

    static Header find(Content content, FileOptions options, Line.Source lines, Expected expected) throws IOException {
        Integer first = options.getFirstLine();
        List<Line> sample = sample(first == null ? lines : from(first, lines));
        List<String> given = Names.list(options.getFileColumns());
        if (!options.isHeader() && sample.isEmpty()) {
            return new Header(given.isEmpty() ? expected.inOrder() : given, Long.MAX_VALUE, false);
        }
        if (!options.isHeader()) {
            List<String> names = !given.isEmpty()
                    ? given
                    : !expected.inOrder().isEmpty()
                            ? expected.inOrder()
                            : IntStream.rangeClosed(1, usual(sample, line -> line.cells().length))
                                    .mapToObj(place -> "column" + place)
                                    .toList();
            return new Header(distinct(content, names), sample.get(0).number() - 1, false);
        }
        if (sample.isEmpty()) {
            throw content.refusal("it is empty, and lacks even a header: set header=false if that is right");
        }
        Line header = first != null
                ? sample.get(0)
                : choose(content, sample, given.isEmpty() ? expected.simplified() : Set.of(), expected.strict());
        if (header.fault() != null) {
            throw content.refusal("in its header on line " + header.number() + ", " + header.fault());
        }
        if (header.number() > sample.get(0).number()) {
            LOG.warn(
                    "The header of {} is on line {}, and what is above it is left out. Set firstLine if it is elsewhere",
                    content.name(),
                    header.number());
        }
        List<String> names = new ArrayList<>(
                IntStream.range(0, header.cells().length).mapToObj(header::text).toList());
        while (!names.isEmpty() && names.get(names.size() - 1).isEmpty()) {
            names.remove(names.size() - 1);
        }
        return new Header(distinct(content, given.isEmpty() ? names : given), header.number(), true);
    }

    /** The keys of JSON objects, which reading all the lines collects. */
    static Header ofKeys(Content content, Line.Source lines, Set<String> keys) throws IOException {
        long last = 0;
        try (lines) {
            for (Line line = lines.next(); line != null; line = lines.next()) {
                last = line.number();
            }
        }
        if (last > 0 && (keys.isEmpty() || keys.contains(""))) {
            throw content.refusal("it holds no JSON objects with named fields: correct it, or set format");
        }
        return new Header(List.copyOf(keys), 0, false);
    }

    private static Line.Source from(long first, Line.Source lines) {
        return new Line.Source() {
            @Override
            public @Nullable Line next() throws IOException {
                Line line = lines.next();
                while (line != null && line.number() < first) {
                    line = lines.next();
                }
                return line;
            }

            @Override
            public void close() {}
        };
    }

    /** The line with most of the expected names, or else the first that is as full as the rows are. */
    private static Line choose(Content content, List<Line> sample, Set<String> expected, boolean strict) {
        int full = usual(sample, Line::filled);
        Line header = sample.stream()
                .filter(line -> line.filled() >= full)
                .findFirst()
                .orElseThrow();
        long most =
                sample.stream().mapToLong(line -> matches(line, expected)).max().orElse(0);
        if (most > 0) {
            header = sample.stream()
                    .filter(line -> matches(line, expected) == most)
                    .findFirst()
                    .orElseThrow();
        }
        // Whatever is passed over must not be a row: a header further down may be that of a second export.
        for (Line line : sample) {
            boolean isHeader = line.number() == header.number();
            if ((isHeader ? most == 0 : line.filled() >= Math.max(3, header.filled())) && looksLikeData(line)) {
                throw content.refusal("line " + line.number()
                        + " looks like a row, and no header comes before it: set header=false, or firstLine");
            }
            if (isHeader) {
                break;
            }
        }
        if (most == 0 && strict && !expected.isEmpty()) {
            throw content.refusal(
                    "none of its first lines names a column of the table: set header=false if it has no header, or else fileColumns or delimiter");
        }
        if (most == 0) {
            requireTitles(content, sample, header);
        }
        return header;
    }

    /** With no names to go by, a line of several cells right above the fullest one may as well be a header with a gap. */
    private static void requireTitles(Content content, List<Line> sample, Line header) {
        long next = header.number();
        for (int place = sample.indexOf(header) - 1;
                place >= 0 && sample.get(place).number() == next - 1;
                place--) {
            next--;
            if (sample.get(place).filled() > 1) {
                throw content.refusal("its header could be line " + next + " or line " + header.number()
                        + ": set firstLine, and fileColumns if a column has no name");
            }
        }
    }

    private static boolean looksLikeData(Line line) {
        return IntStream.range(0, line.cells().length)
                .mapToObj(line::text)
                .anyMatch(text ->
                        DATA.matcher(text).matches() && !YEAR.matcher(text).matches());
    }

    /** The commonest measure of the lines, and of equally common ones the greatest. */
    private static int usual(List<Line> sample, java.util.function.ToIntFunction<Line> measure) {
        return sample.stream()
                .collect(Collectors.groupingBy(measure::applyAsInt, Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .orElse(0);
    }

    private static List<String> distinct(Content content, List<String> names) {
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (!name.isEmpty() && !seen.add(name)) {
                throw content.refusal("it has two columns named " + name + ": name them all in fileColumns");
            }
        }
        if (seen.isEmpty()) {
            throw content.refusal("its header names no column: set fileColumns");
        }
        return List.copyOf(names);
    }
}
