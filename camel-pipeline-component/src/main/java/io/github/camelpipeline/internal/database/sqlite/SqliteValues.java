package io.github.camelpipeline.internal.database.sqlite;

import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a cell as its column's type only if writing that back gives the same cell. So a copy changes nothing, and a key
 * that was read compares as equal to its row.
 */
final class SqliteValues extends Values {
    private static final Pattern NUMBER =
            Pattern.compile("\\s*+[-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?\\s*");

    @Override
    public boolean enforcesSizes() {
        return false;
    }

    @Override
    public Getter getter(TableColumn column) {
        return (result, index) -> {
            // The typed getters would read any text as 0.
            Object cell = result.getObject(index);
            if (cell == null || cell instanceof byte[]) {
                return cell;
            }
            if (cell instanceof Number number) {
                return fromNumber(column, number instanceof Integer ? Long.valueOf(number.longValue()) : number);
            }
            return fromText(column.type(), cell.toString());
        };
    }

    private static Object fromNumber(TableColumn column, Number number) {
        ValueType type = column.type();
        if (type.javaType().isInstance(number)) {
            return number;
        }
        if (type == ValueType.DECIMAL && Double.isFinite(number.doubleValue())) {
            BigDecimal decimal =
                    number instanceof Long whole ? BigDecimal.valueOf(whole) : Cells.decimal(number.doubleValue());
            return decimal.setScale(Math.max(Math.max(column.scale(), 0), decimal.scale()));
        }
        if (type == ValueType.BOOLEAN && number instanceof Long whole && (whole == 0 || whole == 1)) {
            return whole == 1;
        }
        if (type == ValueType.JSON && Double.isFinite(number.doubleValue())) {
            return (number instanceof Long ? number : Cells.decimal(number.doubleValue())).toString();
        }
        return new StoredNumber(number);
    }

    private static Object fromText(ValueType type, String text) {
        if (type.javaType().isInstance(text)) {
            return text;
        }
        try {
            Object value = Conversions.convert(text, type);
            return Cells.of(value).equals(text) && !(value instanceof Number) && hasFourDigitYear(value)
                    ? value
                    : new StoredText(text);
        } catch (BadValueException e) {
            return new StoredText(text);
        }
    }

    @Override
    public UnaryOperator<Object> converter(TableColumn column) {
        ValueType type = column.type();
        boolean makesNumbers = SqliteTypes.makesNumbers(column.typeName());
        return value -> {
            if (value instanceof StoredText || value instanceof StoredNumber || value instanceof byte[]) {
                return value;
            }
            Object converted = type == ValueType.OTHER ? Cells.of(value) : Conversions.convert(value, type);
            if (converted instanceof Double number && number.isNaN()) {
                throw new BadValueException("SQLite would store NaN as NULL");
            }
            if (converted instanceof BigDecimal decimal && makesNumbers) {
                requireExact(decimal);
            }
            if (converted instanceof String text) {
                checkText(text, type, makesNumbers);
            }
            if (!hasFourDigitYear(converted)) {
                throw new BadValueException("SQLite's dates run from the year 0 to 9999");
            }
            return converted;
        };
    }

    /** As the cell has it, since SQLite compares times as text. */
    @Override
    public String remember(Object value) {
        return value instanceof byte[] ? super.remember(value) : Cells.of(value).toString();
    }

    @Override
    public Object restore(TableColumn column, String text) {
        if (SqliteTypes.makesNumbers(column.typeName()) && NUMBER.matcher(text).matches()) {
            BigDecimal number = new BigDecimal(text.strip());
            return fromNumber(column, Cells.number(number).orElse(number.doubleValue()));
        }
        return column.type() == ValueType.BINARY ? super.restore(column, text) : fromText(column.type(), text);
    }

    private static void checkText(String text, ValueType type, boolean makesNumbers) {
        for (int at = 0; at < text.length(); at++) {
            if (Character.isSurrogate(text.charAt(at)) && Character.isBmpCodePoint(text.codePointAt(at++))) {
                throw new BadValueException("the text has half of a surrogate pair, which UTF-8 cannot hold");
            }
        }
        if (makesNumbers && NUMBER.matcher(text).matches()) {
            Number stored = requireExact((BigDecimal) Conversions.convert(text, ValueType.DECIMAL));
            if (type != ValueType.JSON && !stored.toString().equals(text)) {
                throw new BadValueException("SQLite would change the text into a number: declare the column as TEXT");
            }
        }
    }

    private static Number requireExact(BigDecimal decimal) {
        return Cells.number(decimal)
                .orElseThrow(() -> new BadValueException(
                        "SQLite would round the number to a double: declare the column as TEXT to keep every digit"));
    }

    private static boolean hasFourDigitYear(Object value) {
        if (value instanceof TemporalAccessor time && time.isSupported(ChronoField.YEAR)) {
            return time.get(ChronoField.YEAR) >= 0 && time.get(ChronoField.YEAR) <= 9999;
        }
        return true;
    }

    @Override
    public void bind(PreparedStatement statement, int index, TableColumn column, @Nullable Object value)
            throws SQLException {
        statement.setObject(index, value == null ? null : Cells.of(value));
    }
}
