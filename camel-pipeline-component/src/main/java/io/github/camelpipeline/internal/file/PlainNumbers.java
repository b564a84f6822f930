package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Text such as 1.234 in a file's row, where the file's format may not be the one that applies. */
public final class PlainNumbers {
    private static final Pattern FRACTION = Pattern.compile("-?\\d+\\.\\d+");
    private static final Pattern AMBIGUOUS = Pattern.compile("-?[1-9]\\d{0,2}\\.\\d{3}");

    private PlainNumbers() {}

    static boolean isNumeric(TableColumn target) {
        return target.type().isWholeNumber()
                || List.of(ValueType.DECIMAL, ValueType.FLOAT, ValueType.DOUBLE).contains(target.type());
    }

    private static boolean isAsRead(Rows rows, int row, int place, String text) {
        return rows.origin(row).values().get(rows.columns().get(place).name()) instanceof String read
                && read.contains(text);
    }

    /** Makes numbers of those that a step wrote. */
    static Rows ofSteps(Rows rows, int place, TableColumn target) {
        return !isNumeric(target)
                ? rows
                : rows.mapColumn(
                        place,
                        ValueType.OTHER,
                        row -> rows.value(row, place) instanceof String text
                                        && FRACTION.matcher(text).matches()
                                        && !isAsRead(rows, row, place, text)
                                ? new BigDecimal(text)
                                : rows.value(row, place));
    }

    /** Rejects those that dead letters still have as their file spelled them. */
    public static FileBatch replayed(Rows rows, Expected expected, FileOptions options) {
        NavigableMap<Integer, RowFailure> faults = new TreeMap<>();
        for (int place = 0; place < rows.columns().size(); place++) {
            String name = rows.columns().get(place).name();
            boolean open = expected.target(expected.spelling(name))
                            .filter(PlainNumbers::isNumeric)
                            .isPresent()
                    && !ColumnFormat.chosen(
                                    "decimalMark", options.getDecimalMark(), List.of(NumberText.Mark.values()), name)
                            .equals(Optional.of(NumberText.Mark.POINT));
            for (int row = 0; open && row < rows.size(); row++) {
                if (rows.value(row, place) instanceof String text
                        && AMBIGUOUS.matcher(text.strip()).matches()
                        && rows.origin(row)
                                .key()
                                .equals(Map.of("line", rows.origin(row).line()))
                        && isAsRead(rows, row, place, text)) {
                    faults.putIfAbsent(
                            row,
                            RowFailure.ofValue(
                                    row,
                                    name,
                                    text,
                                    "in its file the point may mark thousands: remove the point, add a fourth decimal, or set decimalMark=point"));
                }
            }
        }
        return new FileBatch(rows, faults);
    }
}
