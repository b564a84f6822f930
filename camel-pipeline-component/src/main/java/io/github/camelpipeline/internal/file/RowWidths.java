package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.options.FileOptions;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Which lines are rows although they have fewer or more fields than there are columns. The sample shows the custom. */
final class RowWidths {
    /** For formats in which a row simply ends with its last value. */
    static final RowWidths ANY = new RowWidths(true, 0, Integer.MAX_VALUE, 0);

    private static final Pattern THOUSANDS = Pattern.compile("(^|,)[-\\p{Sc}]*[1-9]\\d{0,2},\\d{3}(\\.\\d+)?(,|$)");
    private static final Pattern PARTED_VALUE = Pattern.compile("(^|,)[-\\p{Sc}]*[\\d.]+,\\d|, ");

    private final boolean anyShort;
    private final int usualShort;
    private final int usualLong;
    private final int occasionalLong;

    private RowWidths(boolean anyShort, int usualShort, int usualLong, int occasionalLong) {
        this.anyShort = anyShort;
        this.usualShort = usualShort;
        this.usualLong = usualLong;
        this.occasionalLong = occasionalLong;
    }

    static RowWidths of(Content content, FileOptions options, Header header, char delimiter) {
        int width = header.names().size();
        List<Line> rows = OddRows.withoutFooter(header.rows()).stream()
                .filter(row -> row.fault() == null && !row.texts().equals(header.labels()))
                .toList();
        int usual = Sample.usual(rows, row -> row.cells().length);
        boolean named = !header.labels().isEmpty() && options.getFileColumns() == null;
        if (named && rows.size() > 1 && rows.stream().allMatch(row -> row.extent() > width)) {
            throw content.refusal(
                    "its header on line " + header.after() + " has " + width + " names, but its rows have " + usual
                            + " fields: name them all in fileColumns, or correct firstLine or delimiter");
        }
        boolean allShort = named
                && usual < width
                && !rows.isEmpty()
                && rows.stream().allMatch(row -> row.cells().length == usual && !hasOtherDelimiter(row));
        if (allShort && !options.isAllowShortRows()) {
            content.warn("The rows of " + content.name() + " have " + usual + " fields for the " + width
                    + " names on line " + header.after() + ", so the columns from "
                    + header.names().get(usual)
                    + " on are NULL. Set allowShortRows=true if that is right, or else fileColumns or firstLine");
        }
        List<Line> padded = rows.stream()
                .filter(row -> row.cells().length > width && row.extent() <= width)
                .toList();
        int paddedTo = Sample.usual(padded, row -> row.cells().length);
        boolean customary = 4 * padded.size() > 3 * rows.size();
        if (customary
                && delimiter == ','
                && padded.stream()
                        .allMatch(row -> THOUSANDS.matcher(joined(row)).find())) {
            content.warn("The rows of " + content.name() + " end with an empty field too many, as on line "
                    + padded.get(0).number() + ", which is left out. If a thousands mark has split a number, quote it");
        }
        // A value with the delimiter in it moves an empty last field out, so the last must be seen never to be empty.
        boolean occasional = padded.size() > 1 && rows.stream().allMatch(row -> row.extent() >= width);
        return new RowWidths(
                options.isAllowShortRows(),
                allShort ? usual : 0,
                customary || rows.isEmpty() ? Math.max(width, paddedTo) : width,
                occasional
                        ? padded.stream()
                                .mapToInt(row -> row.cells().length)
                                .max()
                                .orElse(0)
                        : 0);
    }

    private static boolean hasOtherDelimiter(Line row) {
        return row.cells().length == 1
                && Delimiters.USUAL.stream().anyMatch(delimiter -> row.text(0).indexOf(delimiter) >= 0);
    }

    private static String joined(Line line) {
        return Arrays.stream(line.cells())
                .map(cell -> cell instanceof String text ? text.replace(',', '_') : "")
                .collect(Collectors.joining(","));
    }

    /** Whether a line of so many fields is a row whose last columns are NULL. */
    boolean allowsShort(int fields) {
        return anyShort || fields == usualShort;
    }

    /** Whether the empty fields at the end of a line that has too many are mere padding. */
    boolean allowsPadding(Line line, char delimiter) {
        int fields = line.cells().length;
        return fields <= usualLong
                || (fields <= occasionalLong
                        && (delimiter != ','
                                || !PARTED_VALUE.matcher(joined(line)).find()));
    }
}
