package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.internal.file.CsvLines.Style;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.rows.BadFileException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** Chooses the delimiter whose reading of the sample is most like a table. */
final class Delimiters {
    static final List<Character> USUAL = List.of(',', ';', '\t', '|');
    private static final Pattern IN_TEXT = Pattern.compile("\t|[,;|](?! )");
    private static final Pattern ONE_NAME = Pattern.compile("[-\\p{L}\\p{M}\\p{N}_.]*");

    /**
     * The reading with one delimiter.
     *
     * @param names how many expected names it finds in one line
     * @param rows the lines that it splits alike
     * @param faulty whether it splits no line, but makes some malformed
     */
    private record Fit(char delimiter, long names, List<Line> rows, int width, boolean faulty, List<Line> sample) {
        /** How many of the rows keep what looks like another delimiter within a field. */
        long unclean() {
            return rows.stream()
                    .filter(row -> row.texts().stream()
                            .anyMatch(text -> IN_TEXT.matcher(text).find() && Shape.of(text) != Shape.NUMBER))
                    .count();
        }

        /** As in a column of "Smith, John" under the name "name". */
        boolean couldBeOneColumn() {
            return delimiter == ','
                    && names == 0
                    && sample.get(0).cells().length == 1
                    && ONE_NAME.matcher(sample.get(0).text(0)).matches()
                    && !Sample.isAfterBlank(sample, 1)
                    && sample.stream().allMatch(Line::isSentence)
                    && !hasHeader();
        }

        boolean hasHeader() {
            return !rows.isEmpty()
                    && new ColumnShapes(OddRows.withoutFooter(rows.subList(1, rows.size())))
                            .isPlainlyNames(rows.get(0));
        }
    }

    private Delimiters() {}

    static char detect(Content content, FileOptions options, Encoding encoding, char quote, Expected expected)
            throws IOException {
        List<Fit> fits = new ArrayList<>();
        BadFileException refusal = null;
        for (char delimiter : USUAL) {
            if (delimiter == quote || String.valueOf(delimiter).equals(options.getComment())) {
                continue;
            }
            Style style = new Style(encoding, delimiter, quote, false, false);
            try (Line.Source lines = KeptLines.ofText(new CsvLines(content, options, style), options)) {
                fits.add(fit(delimiter, Sample.of(lines), expected));
            } catch (BadFileException e) {
                refusal = refusal == null ? e : refusal;
            }
        }
        Comparator<Fit> order = Comparator.comparingLong(Fit::names)
                .thenComparingInt(fit -> fit.rows().size())
                .thenComparingLong(fit -> -fit.unclean())
                .thenComparingInt(Fit::width);
        fits.sort(order.reversed());
        if (refusal != null && (fits.isEmpty() || fits.get(0).rows().isEmpty())) {
            throw refusal;
        }
        Fit best = fits.get(0);
        if (best.rows().isEmpty()) {
            return forOneColumn(content, fits);
        }
        if (fits.size() > 1 && order.compare(best, fits.get(1)) == 0) {
            throw content.refusal("its fields could be parted by " + nameOf(best.delimiter()) + " or by "
                    + nameOf(fits.get(1).delimiter()) + ": set delimiter");
        }
        if (options.isHeader() && best.couldBeOneColumn()) {
            throw content.refusal("it could be one column with commas in its text: set delimiter=none, or firstLine="
                    + best.rows().get(0).number() + " if that line is the header");
        }
        return (fits.size() > 1 && outweighs(fits.get(1), best) ? fits.get(1) : best).delimiter();
    }

    /** Commas in titles, footnotes and numbers can split more lines alike than the real delimiter does. */
    private static boolean outweighs(Fit second, Fit first) {
        return second.names() == first.names()
                && second.rows().size() > 1
                && second.unclean() < first.unclean()
                && second.hasHeader()
                && first.rows().stream()
                        .noneMatch(row -> row.number() == second.rows().get(0).number())
                && !first.hasHeader();
    }

    private static Fit fit(char delimiter, List<Line> sample, Expected expected) {
        long names = 0;
        for (int at = 0; at < sample.size() && names < expected.simplified().size(); at++) {
            names = Math.max(names, Header.matches(sample.get(at), expected));
        }
        List<Line> body = withoutComments(sample);
        List<Line> split = body.stream()
                .filter(line -> line.fault() == null && line.cells().length > 1)
                .toList();
        int width = Sample.usual(split, line -> line.cells().length);
        List<Line> rows = afterForeignHeader(body, width);
        // A header that is one known name shows that whatever else looks like a delimiter is text.
        boolean single =
                names == 1 && sample.get(0).cells().length == 1 && Header.matches(sample.get(0), expected) == 1;
        boolean rare = names < 2 && rows.size() < 2 && 2 * split.size() <= body.size() && body.size() > 2;
        boolean faulty = sample.stream().anyMatch(line -> line.fault() != null);
        return new Fit(delimiter, names, single || rare ? List.of() : rows, width, faulty, body);
    }

    /** The last comment stays, since it may be the header. */
    private static List<Line> withoutComments(List<Line> sample) {
        int comments = (int) sample.stream().takeWhile(Line::looksLikeComment).count();
        return comments == sample.size() ? sample : sample.subList(Math.max(0, comments - 1), sample.size());
    }

    /** The lines of this width. Those above a line that only another delimiter splits are titles, and do not count. */
    private static List<Line> afterForeignHeader(List<Line> lines, int width) {
        List<Line> rows = new ArrayList<>();
        int start = 0;
        boolean foreign = false;
        for (Line line : lines) {
            if (line.fault() == null && line.cells().length == width) {
                start = foreign && start == 0 ? rows.size() : start;
                foreign = false;
                rows.add(line);
            } else {
                foreign = line.cells().length == 1
                        && IN_TEXT.matcher(line.text(0)).find();
            }
        }
        return 2 * start <= rows.size() ? rows.subList(start, rows.size()) : rows;
    }

    /** A delimiter that no line has keeps the text whole. */
    private static char forOneColumn(Content content, List<Fit> fits) {
        Fit whole = fits.stream()
                .min(Comparator.comparingInt(Fit::width).thenComparing(Fit::faulty))
                .orElseThrow();
        List<Line> lines = whole.sample();
        String first = lines.isEmpty() ? "" : lines.get(0).text(0);
        boolean aligned =
                first.contains("  ") || Sample.most(lines, line -> line.text(0).contains("  "));
        if (aligned || (whole.names() == 0 && !ONE_NAME.matcher(first).matches())) {
            content.warn("No delimiter was found in " + content.name()
                    + ", so it is read as one column. Set delimiter to its own, or to none if that is right."
                    + " Columns of fixed width cannot be read");
        }
        return whole.delimiter();
    }

    private static String nameOf(char delimiter) {
        return List.of("comma", "semicolon", "tab", "bar").get(USUAL.indexOf(delimiter));
    }
}
