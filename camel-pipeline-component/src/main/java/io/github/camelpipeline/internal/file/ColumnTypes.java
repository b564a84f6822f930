package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.options.FileFormat;
import io.github.camelpipeline.rows.BadFileException;
import io.github.camelpipeline.rows.ValueType;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.Types;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds for each column of a file a type that holds all its values, and loses nothing that they show. */
public final class ColumnTypes {
    /** Digits that are a code rather than an amount: after a zero or a plus, in groups or brackets, or with a currency. */
    private static final Pattern CODE =
            Pattern.compile("\\(\\d+\\)|\\d+(\\.\\d+){3}|-?0\\d.*|\\+.*|\\d+( \\d+)+|\\d+[eE]\\d+|.*\\p{Sc}.*");

    private static final int LEAST_DIGITS = 15;
    private static final int MOST_DIGITS = 38;
    private static final List<List<ValueType>> WIDER = List.of(
            List.of(ValueType.LONG, ValueType.DECIMAL, ValueType.DOUBLE), List.of(ValueType.DATE, ValueType.DATE_TIME));

    private final String name;
    private final boolean textIsText;
    private final ColumnReader numbers;
    private final ColumnReader dates;
    private @Nullable ValueType type;
    private @Nullable BadFileException doubt;
    private int whole;
    private int scale;

    private ColumnTypes(RowFile file, String name) {
        this.name = name;
        this.textIsText = file.format() == FileFormat.JSONL;
        this.numbers = new ColumnReader(
                file.column(name),
                new TableColumn(name, ValueType.DECIMAL, Types.OTHER, "", 0, 0, true, TableColumn.Fill.NOTHING));
        this.dates = new ColumnReader(file.column(name), TableColumn.of(name, ValueType.DATE_TIME, 0, true));
    }

    /** Reads the whole file. Malformed lines have no say. */
    public static List<TableColumn> of(RowFile file) throws IOException {
        List<ColumnTypes> columns =
                file.names().stream().map(name -> new ColumnTypes(file, name)).toList();
        try (RowFile.Batches batches = file.batches(1000)) {
            for (FileBatch batch = batches.next(); batch != null; batch = batches.next()) {
                for (int row = 0; row < batch.rows().size(); row++) {
                    for (int place = 0;
                            place < columns.size() && !batch.faults().containsKey(row);
                            place++) {
                        columns.get(place).see(batch.rows().value(row, place));
                    }
                }
            }
        }
        return columns.stream().map(ColumnTypes::result).toList();
    }

    private void see(@Nullable Object cell) {
        if (cell == null || type == ValueType.TEXT) {
            return;
        }
        ValueType seen = cell instanceof String text ? ofText(ColumnReader.strip(text)) : ofValue(cell);
        ValueType known = type;
        type = seen == null || seen == known
                ? known
                : known == null
                        ? seen
                        : WIDER.stream()
                                .filter(family -> family.contains(known) && family.contains(seen))
                                .map(family -> family.get(Math.max(family.indexOf(known), family.indexOf(seen))))
                                .findFirst()
                                .orElse(ValueType.TEXT);
    }

    private @Nullable ValueType ofText(String text) {
        if (text.isEmpty() || text.equals("NULL")) {
            return textIsText ? ValueType.TEXT : null;
        }
        if (!textIsText && ColumnReader.truth(text) != null && !text.matches("NO|SI")) {
            return ValueType.BOOLEAN;
        }
        ValueType trying = ValueType.DECIMAL;
        try {
            if (NumberText.plain(text, NumberText.Mark.POINT) != null
                    || NumberText.plain(text, NumberText.Mark.COMMA) != null) {
                if (textIsText || CODE.matcher(text).matches()) {
                    return ValueType.TEXT;
                }
                if (doubt != null) {
                    return trying;
                }
                if (!(numbers.read(text) instanceof BigDecimal number)
                        || (number.scale() == 0 && number.precision() > LEAST_DIGITS)) {
                    return ValueType.TEXT;
                }
                return text.contains("e") || text.contains("E") ? ValueType.DOUBLE : ofValue(number);
            }
            trying = ValueType.DATE;
            if (doubt != null) {
                return Stream.of(DateText.Order.values())
                                .anyMatch(order -> new DateText(0, true).read(text, order) != null)
                        ? trying
                        : ValueType.TEXT;
            }
            // Short groups with points are as likely a version or a chapter.
            Object time = text.matches("\\d{1,2}\\.\\d{1,2}\\.\\d{1,2}(?<!\\d\\d\\.\\d\\d\\.\\d\\d)")
                    ? null
                    : dates.read(text);
            time = time instanceof TemporalAccessor
                    ? time
                    : text.matches("\\d\\d:\\d\\d.*|.*[mM]") ? DateText.time(text) : null;
            return time != null
                    ? ofValue(time)
                    : text.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}")
                            ? ValueType.UUID
                            : ValueType.TEXT;
        } catch (BadValueException e) {
            return ValueType.TEXT;
        } catch (BadFileException e) {
            // It matters only if no other value makes the column text, and asking again would scan the file again.
            doubt = e;
            return trying;
        }
    }

    private ValueType ofValue(Object value) {
        if (value instanceof Number) {
            BigDecimal number = new BigDecimal(value.toString());
            whole = Math.max(whole, number.precision() - number.scale());
            scale = Math.max(scale, number.scale());
            return number.scale() <= 0 && whole <= 18 ? ValueType.LONG : ValueType.DECIMAL;
        }
        // Not every database keeps nanoseconds.
        boolean tooFine = value instanceof TemporalAccessor time
                && time.isSupported(ChronoField.NANO_OF_SECOND)
                && time.get(ChronoField.NANO_OF_SECOND) % 1000 != 0;
        return tooFine
                ? ValueType.TEXT
                : value instanceof Map || value instanceof List ? ValueType.JSON : ValueType.of(value);
    }

    private TableColumn result() {
        if (doubt != null && type != ValueType.TEXT) {
            throw doubt;
        }
        ValueType found = type == null || (type == ValueType.DECIMAL && (long) whole + scale > MOST_DIGITS)
                ? ValueType.TEXT
                : type;
        return found == ValueType.DECIMAL
                ? new TableColumn(
                        name,
                        found,
                        Types.OTHER,
                        "",
                        Math.max(LEAST_DIGITS, whole + scale),
                        scale,
                        true,
                        TableColumn.Fill.NOTHING)
                : TableColumn.of(name, found, 0, true);
    }
}
