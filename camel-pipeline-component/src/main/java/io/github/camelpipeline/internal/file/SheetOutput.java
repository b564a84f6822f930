package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.rows.BadFileException;
import io.github.camelpipeline.rows.Rows;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** A workbook of one sheet. A value that Excel would change is written as text, and text is never a formula. */
final class SheetOutput implements Output {
    private static final int LONGEST_TEXT = 32_767;
    /** What XML cannot hold or Excel would trim, and text that would be taken for an escape or for NULL. */
    private static final Pattern TO_ESCAPE = Pattern.compile(
            "[\\x00-\\x08\\x0B-\\x1F\\p{Cs}\uFFFE\uFFFF]|\\A\\p{javaWhitespace}|\\s\\z|_(?=x\\p{XDigit}{4})|\\A\\\\(?=N\\z)");

    private static final LocalDate FIRST_DAY = LocalDate.of(1900, 3, 1);

    private final String name;
    private final List<String> columns;
    private final Workbook book;
    private final Worksheet sheet;
    private int next;

    SheetOutput(String name, FileOptions options, List<String> columns, OutputStream out) {
        this.name = name;
        this.columns = columns;
        this.book = new Workbook(out, "camel-pipeline", null);
        this.sheet = book.newWorksheet(Objects.toString(options.getSheet(), "Sheet1"));
        if (columns.size() > Worksheet.MAX_COLS) {
            throw tooMuch("more than " + Worksheet.MAX_COLS + " columns");
        }
        if (options.isHeader()) {
            for (int place = 0; place < columns.size(); place++) {
                text(place, columns.get(place));
            }
            sheet.freezePane(0, ++next);
        }
    }

    @Override
    public void write(Rows rows) throws IOException {
        int[] places = columns.stream().mapToInt(rows::columnIndex).toArray();
        if ((long) next + rows.size() > Worksheet.MAX_ROWS) {
            throw tooMuch("more than " + Worksheet.MAX_ROWS + " rows");
        }
        for (int row = 0; row < rows.size(); row++, next++) {
            boolean allNull = true;
            for (int place = 0; place < places.length; place++) {
                Object value = places[place] < 0 ? null : rows.value(row, places[place]);
                if (value != null && !writeNative(place, value)) {
                    String text = Conversions.toText(value);
                    if (text.length() > LONGEST_TEXT) {
                        throw tooMuch("more than " + LONGEST_TEXT + " characters in a cell, as in column "
                                + columns.get(place) + " of " + rows.origin(row));
                    }
                    text(place, text);
                }
                allNull &= value == null;
            }
            if (allNull) {
                sheet.inlineString(next, 0, Line.NULL_TEXT);
            }
        }
        sheet.flush();
    }

    /** Writes a value for which Excel has a type that holds it exactly. */
    private boolean writeNative(int place, Object value) {
        if (value instanceof Boolean flag) {
            sheet.value(next, place, flag);
        } else if (JsonOutput.isOrdinaryNumber(value) && fits(new BigDecimal(value.toString()), value)) {
            sheet.value(next, place, new BigDecimal(value.toString()));
        } else if (value instanceof LocalDate date && fits(date)) {
            sheet.value(next, place, date);
            sheet.style(next, place).format("yyyy-mm-dd").set();
        } else if (value instanceof LocalDateTime time
                && fits(time.toLocalDate())
                && time.truncatedTo(ChronoUnit.MILLIS).equals(time)) {
            sheet.value(next, place, time);
            sheet.style(next, place).format("yyyy-mm-dd hh:mm:ss").set();
        } else {
            return false;
        }
        return true;
    }

    private static boolean fits(BigDecimal number, Object value) {
        return Math.abs((long) number.scale()) < 290
                && (value instanceof Double || number.precision() <= SheetLines.EXACT_DIGITS);
    }

    private static boolean fits(LocalDate date) {
        return !date.isBefore(FIRST_DAY) && date.getYear() <= 9999;
    }

    private void text(int place, String text) {
        sheet.inlineString(
                next,
                place,
                TO_ESCAPE
                        .matcher(text)
                        .replaceAll(found -> String.format(
                                Locale.ROOT, "_x%04X_", (int) found.group().charAt(0))));
    }

    private BadFileException tooMuch(String what) {
        return new BadFileException("Cannot write " + name + ": Excel takes no " + what + ". Write CSV instead");
    }

    @Override
    public void finish() throws IOException {
        book.finish();
    }
}
