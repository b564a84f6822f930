package io.github.camelpipeline.internal.file;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The lines below a header that are not blank, each with one cell for each name. One that does not fit has a fault. */
final class Records implements Line.Source {
    private final Line.Source lines;
    private final Header header;
    private final int width;
    private final RowWidths widths;
    private final @Nullable Object filler;
    private final char delimiter;
    private final boolean hasStrays;

    /** The filler stands for the cells that a short line lacks, if lines may be short. */
    Records(Line.Source lines, Header header, RowWidths widths, @Nullable Object filler, char delimiter) {
        this.lines = lines;
        this.header = header;
        this.width = header.names().size();
        this.widths = widths;
        this.filler = filler;
        this.delimiter = delimiter;
        this.hasStrays = header.names().contains("");
    }

    @Override
    public @Nullable Line next() throws IOException {
        for (Line line = lines.next(); line != null; line = lines.next()) {
            if (line.number() > header.after() && !line.isBlank()) {
                Line fitted =
                        line.cells().length == width ? line : line.cells().length < width ? padded(line) : cut(line);
                return repeatsHeader(fitted)
                        ? fitted.faulty(-1, "the line repeats the header")
                        : hasStrays ? withoutStrays(fitted) : fitted;
            }
        }
        return null;
    }

    private boolean repeatsHeader(Line line) {
        List<String> labels = header.labels();
        return labels.size() > 1
                && width > 1
                && (labels.get(0).isEmpty()
                        ? line.cells()[0] == null
                        : labels.get(0).equals(line.cells()[0]))
                && IntStream.range(1, width)
                        .allMatch(cell -> line.text(cell).equals(cell < labels.size() ? labels.get(cell) : ""));
    }

    private Line padded(Line line) {
        int count = line.cells().length;
        @Nullable Object[] cells = Arrays.copyOf(line.cells(), width);
        boolean mayBeShort = widths.allowsShort(count);
        Arrays.fill(cells, count, width, mayBeShort ? filler : Line.ABSENT);
        Line padded = line.with(cells);
        return mayBeShort
                ? padded
                : padded.faulty(
                        count,
                        "the line has " + count + " of " + width
                                + " fields: correct it, leave it out with skipLines, or set allowShortRows=true");
    }

    /** What is too much joins the last column, so that a dead letter keeps it. */
    private Line cut(Line line) {
        int count = line.cells().length;
        @Nullable Object[] cells = Arrays.copyOf(line.cells(), width);
        if (IntStream.range(width, count).allMatch(cell -> line.text(cell).isEmpty())
                && widths.allowsPadding(line, delimiter)) {
            return line.with(cells);
        }
        cells[width - 1] = IntStream.range(width - 1, count)
                .mapToObj(line::text)
                .collect(Collectors.joining(String.valueOf(delimiter)));
        boolean escaped = line.texts().stream().anyMatch(text -> text.endsWith("\\"));
        return line.with(cells)
                .faulty(
                        width - 1,
                        "the line has " + count + " fields for " + width + " columns"
                                + (escaped ? Backslashes.HINT : ""));
    }

    private Line withoutStrays(Line line) {
        for (int cell = 0; cell < width; cell++) {
            if (header.names().get(cell).isEmpty() && !line.text(cell).isEmpty()) {
                return line.faulty(
                        -1,
                        "field " + (cell + 1)
                                + " has a value, but no name in the header: name all columns in fileColumns");
            }
        }
        return line;
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}
