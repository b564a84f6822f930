package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.internal.file.CsvLines.Style;
import io.github.camelpipeline.options.FileFormat;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.rows.BadFileException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds out how a CSV file is written, from its first lines. */
final class CsvStyles {
    static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');
    private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=(.)\"?\\R");

    /** How well a delimiter fits: the expected names that it finds, and the lines that it splits alike. */
    private record Fit(char delimiter, long names, long lines, int width) {}

    private CsvStyles() {}

    static Style of(Content content, FileOptions options, Encoding encoding, Set<String> expected) throws IOException {
        String head = encoding.head(content, options);
        char quote = quote(options);
        Matcher declared = DECLARED.matcher(head);
        char delimiter = options.getDelimiter() != null
                ? delimiter(options.getDelimiter())
                : declared.lookingAt()
                        ? declared.group(1).charAt(0)
                        : options.getFormat() == FileFormat.TSV
                                ? '\t'
                                : detect(content, options, encoding, quote, expected);
        if (delimiter == quote || delimiter == '\r' || delimiter == '\n') {
            throw content.refusal("the delimiter cannot be the quote or a line end: correct delimiter");
        }
        String first = head.lines()
                .filter(line -> line.indexOf(delimiter) >= 0 && !line.startsWith("sep="))
                .findFirst()
                .orElse("");
        boolean spaced = (delimiter != ' ' && first.contains(delimiter + " ") && first.indexOf(quote) != 0)
                ? first.replace(delimiter + " ", "").indexOf(delimiter) < 0
                : first.contains("" + quote + delimiter + " " + quote);
        Style style = new Style(encoding, delimiter, quote, spaced, false);
        return new Style(encoding, delimiter, quote, spaced, quotesAll(content, options, style));
    }

    static char quote(FileOptions options) {
        String quote = options.getQuote();
        if (!quote.equals("none") && (quote.length() != 1 || quote.isBlank())) {
            throw new BadFileException("quote must be one character, or none");
        }
        return quote.equals("none") ? Style.NONE : quote.charAt(0);
    }

    static char delimiter(String given) {
        return switch (given.toLowerCase(Locale.ROOT)) {
            case "comma" -> ',';
            case "semicolon" -> ';';
            case "tab", "\\t" -> '\t';
            case "bar", "pipe" -> '|';
            default -> {
                if (given.length() != 1) {
                    throw new BadFileException("delimiter must be comma, semicolon, tab, bar or one character");
                }
                yield given.charAt(0);
            }
        };
    }

    static boolean isDeclaration(Line line) {
        return line.number() == 1 && line.text(0).matches("(?i)sep=.?") && line.filled() == 1;
    }

    private static char detect(
            Content content, FileOptions options, Encoding encoding, char quote, Set<String> expected)
            throws IOException {
        List<Fit> fits = new ArrayList<>();
        BadFileException refusal = null;
        for (char delimiter : DELIMITERS) {
            try (CsvLines lines = new CsvLines(content, options, new Style(encoding, delimiter, quote, false, false))) {
                fits.add(fit(delimiter, Header.sample(lines), expected));
            } catch (BadFileException e) {
                refusal = refusal == null ? e : refusal;
            }
        }
        Comparator<Fit> order = Comparator.comparingLong(Fit::names)
                .thenComparingLong(Fit::lines)
                .thenComparingInt(Fit::width);
        fits.sort(order.reversed());
        if (refusal != null && (fits.isEmpty() || fits.get(0).lines() == 0)) {
            throw refusal;
        }
        Fit best = fits.get(0);
        if (best.lines() == 0) {
            // One column. A delimiter that no line has keeps its text whole.
            return fits.stream()
                    .min(Comparator.comparingInt(Fit::width))
                    .orElseThrow()
                    .delimiter();
        }
        if (fits.size() > 1 && order.compare(best, fits.get(1)) == 0) {
            throw content.refusal("its fields could be parted by " + nameOf(best.delimiter()) + " or by "
                    + nameOf(fits.get(1).delimiter()) + ": set delimiter");
        }
        return best.delimiter();
    }

    private static Fit fit(char delimiter, List<Line> sample, Set<String> expected) {
        long names = sample.stream()
                .mapToLong(line -> Header.matches(line, expected))
                .max()
                .orElse(0);
        // A header that is one known name shows that whatever else looks like a delimiter is text.
        boolean single =
                names == 1 && sample.get(0).cells().length == 1 && Header.matches(sample.get(0), expected) == 1;
        Map<Integer, Long> widths = sample.stream()
                .filter(line -> line.fault() == null && line.cells().length > 1)
                .collect(Collectors.groupingBy(line -> line.cells().length, Collectors.counting()));
        return widths.entrySet().stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(usual -> new Fit(
                        delimiter,
                        names,
                        single || (names < 2 && 2 * usual.getValue() < sample.size() && usual.getValue() < 2)
                                ? 0
                                : usual.getValue(),
                        usual.getKey()))
                .orElse(new Fit(delimiter, names, 0, sample.stream().anyMatch(line -> line.fault() != null) ? 1 : 0));
    }

    private static String nameOf(char delimiter) {
        return List.of("comma", "semicolon", "tab", "bar").get(DELIMITERS.indexOf(delimiter));
    }

    private static boolean quotesAll(Content content, FileOptions options, Style style) throws IOException {
        int quoted = 0;
        try (CsvLines lines = new CsvLines(content, options, style)) {
            for (Line line = lines.next(); line != null && quoted < Header.SAMPLE; line = lines.next()) {
                if (!isDeclaration(line) && lines.sawUnquoted()) {
                    return false;
                }
                quoted++;
            }
        }
        return options.isHeader();
    }
}
