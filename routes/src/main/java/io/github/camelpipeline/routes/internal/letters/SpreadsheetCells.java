package io.github.camelpipeline.routes.internal.letters;

import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Values as CSV cells that mean the same with or without quotes, and that a spreadsheet leaves as they are. */
public final class SpreadsheetCells {
    static final String NULL = "\\N";
    /** The row has no such column, so the table's default applies. */
    static final String ABSENT = "\\D";
    /** Stands for the stored value, which is too long for a spreadsheet's cell. */
    static final String KEEP = "\\K";

    private static final int LONGEST = 32_000;
    private static final char VISIBLE_NUL = '\u2400';
    private static final Pattern LONE_SURROGATE = Pattern.compile("\\p{Cs}");
    private static final Pattern LINE_END = Pattern.compile("\r+\n?");
    /** Spreadsheets show longer numbers with an exponent, and save what they show. */
    private static final Pattern PLAIN = Pattern.compile("(?s)|0|-?[1-9]\\d{0,10}|\\p{L}.*");

    private static final Pattern TRUTH_OR_DATE = Pattern.compile("(?iu)(true|false|wahr|falsch|vrai|faux)\\s*"
            + "|(jan|feb|m[aä]r|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])\\p{L}*[-./ ]*\\d[-./, :\\d]*");

    private SpreadsheetCells() {}

    public static String of(Map<String, @Nullable Object> row, String column) {
        Object value = row.get(column);
        if (value == null) {
            return row.containsKey(column) ? NULL : ABSENT;
        }
        String text = shown(value);
        return text.length() > LONGEST ? KEEP : guard(text);
    }

    /** Puts an apostrophe before text that a spreadsheet might take for a number, a date or a formula. */
    static String guard(String text) {
        return PLAIN.matcher(text).matches() && !TRUTH_OR_DATE.matcher(text).matches() ? text : "'" + text;
    }

    static String unguard(String cell) {
        return cell.startsWith("'") ? cell.substring(1) : cell;
    }

    /** Puts what a cell says into a row. A cell that still shows the stored value leaves that very value. */
    public static void apply(String cell, Map<String, @Nullable Object> row, String column) {
        switch (cell.strip()) {
            case KEEP -> {}
            case ABSENT -> row.remove(column);
            case NULL -> row.put(column, null);
            default -> row.put(column, value(unguard(cell), row.get(column)));
        }
    }

    /** Whether the cell is the stored text with question marks for the characters that a code page lacks. */
    static boolean lostCharacters(String cell, @Nullable Object stored) {
        if (!(stored instanceof String text) || cell.indexOf('?') < 0) {
            return false;
        }
        String saved = lines(unguard(cell));
        String before = lines(shown(text));
        return !saved.equals(before)
                && saved.replaceAll("\\?+", "?")
                        .equals(before.replaceAll("\\P{ASCII}", "?").replaceAll("\\?+", "?"))
                && before.chars().anyMatch(character -> character > 0x7F);
    }

    private static Object value(String text, @Nullable Object stored) {
        if (stored == null) {
            return text;
        }
        if (lines(text).equals(lines(shown(stored)))) {
            return stored;
        }
        if (stored instanceof String before) {
            return before.indexOf('\0') < 0 ? text : text.replace(VISIBLE_NUL, '\0');
        }
        try {
            // The type matters to a column that takes any, as in SQLite.
            Object typed = Conversions.convert(text, ValueType.of(stored));
            return Conversions.toText(typed).equals(text) ? typed : text;
        } catch (BadValueException e) {
            return text;
        }
    }

    private static String shown(Object value) {
        return LONE_SURROGATE
                .matcher(Conversions.toText(value).replace('\0', VISIBLE_NUL))
                .replaceAll("\uFFFD");
    }

    /** Editors change line ends inside cells too. */
    private static String lines(String text) {
        return LINE_END.matcher(text).replaceAll("\n");
    }
}
