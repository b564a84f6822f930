package io.github.camelpipeline.internal.database.sqlite;

import io.github.camelpipeline.internal.database.ColumnMapping;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.MalformedText;
import io.github.camelpipeline.internal.value.Rounding;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a cell as its column's type only if writing that back gives the same cell. So a copy changes nothing, and a key
 * that was read compares as equal to its row. One class serves all types, since any cell may hold anything.
 */
final class SqliteMapping extends ColumnMapping {
    private static final Pattern NUMBER =
            Pattern.compile("\\s*+[-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?\\s*");

    private final boolean makesNumbers;

    SqliteMapping(TableColumn column) {
        super(column);
        this.makesNumbers = SqliteTypes.makesNumbers(column.typeName());
    }

    @Override
    public @Nullable Object read(ResultSet result, int index) throws SQLException {
        // The typed getters would read any text as 0.
        Object cell = result.getObject(index);
        if (cell == null || cell instanceof byte[]) {
            return cell;
        }
        if (cell instanceof Number number) {
            return fromNumber(column, number instanceof Integer ? Long.valueOf(number.longValue()) : number);
        }
        String text = cell.toString();
        if (MalformedText.isSuspect(text) && isMalformed(text, result.getBytes(index))) {
            return new MalformedText(result.getBytes(index));
        }
        return fromText(type, text);
    }

    /** A database in UTF-16 gives its bytes in that encoding, which do not decode to the same text. */
    private static boolean isMalformed(String text, byte[] bytes) {
        return MalformedText.decode(bytes) instanceof MalformedText
                && new String(bytes, StandardCharsets.UTF_8).equals(text);
    }

    /** The value that was read, from the text that a checkpoint keeps of it. */
    Object restore(String text) {
        if (makesNumbers && NUMBER.matcher(text).matches()) {
            BigDecimal number = new BigDecimal(text.strip());
            return fromNumber(column, Cells.number(number).orElse(number.doubleValue()));
        }
        Optional<MalformedText> malformed = MalformedText.unescape(text);
        if (malformed.isPresent()) {
            return malformed.get();
        }
        return type == ValueType.BINARY ? convert(text) : fromText(type, text);
    }

    /** The value that is read from a cell with this Long, Double, String or these bytes. */
    Object fromCell(Object cell) {
        if (cell instanceof Number number) {
            return fromNumber(column, number);
        }
        return cell instanceof String text ? fromText(type, text) : cell;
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
    public Object convert(Object value) {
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
    }

    @Override
    public void checkSize(Object value) {
        // SQLite does not enforce declared sizes.
    }

    @Override
    public boolean rounds(Object given, Object converted) {
        return type == ValueType.DOUBLE && converted instanceof Double nearest && Rounding.differs(given, nearest);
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
    public void bind(PreparedStatement statement, int index, @Nullable Object value) throws SQLException {
        statement.setObject(index, value == null ? null : Cells.of(value));
    }

    @Override
    public Comparison compare(String quotedName, String operator, Object value) {
        return value instanceof MalformedText malformed
                ? new Comparison(quotedName + " " + operator + " CAST(? AS TEXT)", List.of(malformed.bytes()))
                : super.compare(quotedName, operator, value);
    }

    @Override
    public Comparison isAnyOf(String quotedName, List<Object> values) {
        return values.stream().anyMatch(MalformedText.class::isInstance)
                ? equalsAnyOf(quotedName, values)
                : super.isAnyOf(quotedName, values);
    }

    @Override
    public List<String> extremes(String quotedName) {
        return switch (type) {
            case DOUBLE -> rangeAnd(quotedName);
            case DECIMAL ->
                rangeAnd(
                        quotedName,
                        quotedName + " <> round(" + quotedName + ")",
                        quotedName + " <> 0 AND abs(" + quotedName + " * 1.0) < 1e-13");
            case TIME, OFFSET_TIME, DATE_TIME, OFFSET_DATE_TIME -> {
                // Three digits from the seventh after the point, of which not all are zero.
                String nanos = "substr(" + quotedName + ", instr(" + quotedName + ", '.') + 7, 3)";
                yield rangeAnd(
                        quotedName,
                        quotedName + " GLOB '*." + "[0-9]".repeat(7) + "*' AND CAST(" + nanos + " AS INTEGER) > 0");
            }
            default -> List.of();
        };
    }
}
