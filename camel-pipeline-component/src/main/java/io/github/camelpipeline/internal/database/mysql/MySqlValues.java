package io.github.camelpipeline.internal.database.mysql;

import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Keeps the drivers' own conversions, which depend on zones and settings, out of the way. */
final class MySqlValues extends Values {
    @Override
    public String select(TableColumn column, String quotedName) {
        if (MySqlCatalog.is(column, "bit") || MySqlCatalog.is(column, "year")) {
            return "CAST(" + quotedName + " AS UNSIGNED)";
        }
        return switch (column.type()) {
            // The server prints a FLOAT with six digits, and a DOUBLE in full.
            case FLOAT -> "(" + quotedName + " + 0e0)";
            case DATE, TIME, DATE_TIME -> "CAST(" + quotedName + " AS CHAR)";
            case OFFSET_DATE_TIME ->
                "IF(" + quotedName + " IS NULL, NULL, COALESCE(UNIX_TIMESTAMP(" + quotedName + "), 0))";
            default -> quotedName;
        };
    }

    @Override
    public Getter getter(TableColumn column) {
        ValueType type = column.type();
        return switch (type) {
            case BOOLEAN ->
                (result, index) -> {
                    int number = result.getInt(index);
                    return result.wasNull() ? null : flag(number);
                };
            case FLOAT ->
                (result, index) -> {
                    float number = (float) result.getDouble(index);
                    return result.wasNull() ? null : number;
                };
            case DATE, TIME, DATE_TIME, OFFSET_DATE_TIME -> fromText(text -> Temporals.parse(text, type));
            case UUID -> fromText(UUID::fromString);
            default -> super.getter(column);
        };
    }

    @Override
    public UnaryOperator<Object> converter(TableColumn column) {
        ValueType type = column.type();
        if (MySqlCatalog.is(column, "year")) {
            return MySqlValues::year;
        }
        if (MySqlCatalog.is(column, "bit") && type != ValueType.BOOLEAN) {
            return value -> notNegative(Conversions.convert(value, type));
        }
        return switch (type) {
            case BOOLEAN -> MySqlCatalog.is(column, "tinyint") ? MySqlValues::tinyInt : super.converter(column);
            case FLOAT, DOUBLE -> value -> finite(Conversions.convert(value, type));
            case DECIMAL -> value -> decimal((BigDecimal) Conversions.convert(value, type), column);
            case TEXT, JSON -> value -> wellFormed((String) Conversions.convert(value, type));
            case DATE, TIME, DATE_TIME, OFFSET_DATE_TIME -> value -> Temporals.convert(value, type);
            default -> super.converter(column);
        };
    }

    @Override
    public String placeholder(TableColumn column) {
        return column.type() == ValueType.OFFSET_DATE_TIME
                ? "REPLACE(CONVERT_TZ(CAST(? AS DATETIME(6)), '+00:00', @@session.time_zone), '"
                        + Temporals.ZERO_STAND_IN + "', '" + Temporals.ZERO + "')"
                : "?";
    }

    @Override
    public void bind(PreparedStatement statement, int index, TableColumn column, @Nullable Object value)
            throws SQLException {
        if (value == null) {
            statement.setNull(index, Types.VARCHAR);
        } else if (isTemporal(column.type())) {
            statement.setString(index, Temporals.format(value, column.type()));
        } else if (value instanceof Boolean flag) {
            statement.setInt(index, flag ? 1 : 0);
        } else if (value instanceof Float single) {
            // The server compares a FLOAT as the DOUBLE that it widens to.
            statement.setDouble(index, single.doubleValue());
        } else if (value instanceof UUID) {
            statement.setString(index, value.toString());
        } else {
            super.bind(statement, index, column, value);
        }
    }

    static boolean isTemporal(ValueType type) {
        return type == ValueType.DATE
                || type == ValueType.TIME
                || type == ValueType.DATE_TIME
                || type == ValueType.OFFSET_DATE_TIME;
    }

    private static Getter fromText(Function<String, Object> parser) {
        return (result, index) -> {
            String text = result.getString(index);
            return text == null ? null : parser.apply(text);
        };
    }

    /** BOOLEAN is TINYINT(1), which holds other numbers too. */
    private static Object flag(int number) {
        if (number == 0 || number == 1) {
            return number == 1;
        }
        return number;
    }

    private static Object tinyInt(Object value) {
        if (value instanceof Number || (value instanceof String text && text.matches("-?\\d+"))) {
            return flag((Integer) Conversions.convert(value, ValueType.INTEGER));
        }
        return Conversions.convert(value, ValueType.BOOLEAN);
    }

    private static Object year(Object value) {
        int year = (Integer) Conversions.convert(value, ValueType.INTEGER);
        if (year != 0 && (year < 1901 || year > 2155)) {
            throw new BadValueException("the year is not between 1901 and 2155");
        }
        return year;
    }

    private static Object notNegative(Object bits) {
        if (((Number) bits).doubleValue() < 0) {
            throw new BadValueException("the number is out of range");
        }
        return bits;
    }

    private static Object finite(Object number) {
        if (!Double.isFinite(((Number) number).doubleValue())) {
            throw new BadValueException("this database stores neither NaN nor infinity");
        }
        return number;
    }

    private static BigDecimal decimal(BigDecimal number, TableColumn column) {
        int scale = column.scale();
        if (number.signum() != 0 && (long) number.precision() - number.scale() > MySqlDefinitions.MOST_DIGITS) {
            throw new BadValueException("the number is out of range");
        }
        // This type stands in for decimals without a bound, so nobody asked for its rounding.
        if (column.size() == MySqlDefinitions.MOST_DIGITS
                && scale == MySqlDefinitions.MOST_DECIMALS
                && number.scale() > scale
                && number.stripTrailingZeros().scale() > scale) {
            throw new BadValueException("the number has more than " + scale + " digits after the point");
        }
        return number;
    }

    private static String wellFormed(String text) {
        for (int at = 0; at < text.length(); at++) {
            char unit = text.charAt(at);
            if (Character.isSurrogate(unit)
                    && (++at == text.length() || !Character.isSurrogatePair(unit, text.charAt(at)))) {
                throw new BadValueException("the text holds half of a surrogate pair, which UTF-8 cannot encode");
            }
        }
        return text;
    }
}
