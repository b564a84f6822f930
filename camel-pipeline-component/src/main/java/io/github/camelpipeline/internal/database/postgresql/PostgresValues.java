package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Carries values to and from PostgreSQL. A type that Java lacks travels as its text. */
final class PostgresValues extends Values {
    private static final Set<String> NOT_FINITE = Set.of("NaN", "Infinity", "-Infinity");
    private static final int MOST_WHOLE_DIGITS = 131_072;
    private static final int MOST_FRACTION_DIGITS = 16_383;

    @Override
    public String select(TableColumn column, String quotedName) {
        return switch (column.type()) {
            // The driver reprints binary results in its own way. A bare cast would keep the column's name, and
            // ORDER BY would then sort the text.
            case OTHER, TIME, OFFSET_TIME -> "(" + quotedName + "::text || '')";
            default -> quotedName;
        };
    }

    @Override
    public Getter getter(TableColumn column) {
        ValueType type = column.type();
        return switch (type) {
            case OTHER -> ResultSet::getString;
            case DECIMAL -> PostgresValues::readNumeric;
            case TIME, OFFSET_TIME ->
                (result, index) -> {
                    String text = result.getString(index);
                    return text == null ? null : PostgresTimes.timeOfDay(text, type);
                };
            case DATE, DATE_TIME, OFFSET_DATE_TIME -> (result, index) -> readDated(result, index, type);
            default -> super.getter(column);
        };
    }

    @Override
    public UnaryOperator<Object> converter(TableColumn column) {
        ValueType type = column.type();
        return switch (type) {
            case TEXT, JSON ->
                value -> Literals.storable(
                        value instanceof String text ? text : (String) Conversions.convert(value, type));
            case INTEGER -> column.jdbcType() == Types.SMALLINT ? PostgresValues::toSmallint : super.converter(column);
            case DECIMAL -> PostgresValues::toNumeric;
            case DATE ->
                value -> value instanceof LocalDate date && isOrdinary(date.getYear())
                        ? value
                        : PostgresTimes.convert(value, type);
            case DATE_TIME ->
                value -> value instanceof LocalDateTime time && isOrdinary(time.getYear())
                        ? value
                        : PostgresTimes.convert(value, type);
            case TIME, OFFSET_TIME, OFFSET_DATE_TIME -> value -> PostgresTimes.convert(value, type);
            case OTHER -> value -> Literals.storable(toOther(value, column));
            default -> super.converter(column);
        };
    }

    /** Text is sent without a type, so the server gives it the column's own, and the column's index applies. */
    @Override
    public void bind(PreparedStatement statement, int index, TableColumn column, @Nullable Object value)
            throws SQLException {
        switch (column.type()) {
            case BOOLEAN, INTEGER, LONG, BINARY -> super.bind(statement, index, column, value);
            default -> statement.setObject(index, value == null ? null : Literals.of(value), Types.OTHER);
        }
    }

    private static @Nullable Object readNumeric(ResultSet result, int index) throws SQLException {
        try {
            return result.getBigDecimal(index);
        } catch (SQLException | ClassCastException e) {
            double special = result.getDouble(index);
            if (Double.isFinite(special)) {
                throw e;
            }
            return special;
        }
    }

    private static @Nullable Object readDated(ResultSet result, int index, ValueType type) throws SQLException {
        try {
            return result.getObject(index, type.javaType());
        } catch (DateTimeException e) {
            // In text results the driver takes the leap days before year 1 for mistakes.
            Object early = PostgresTimes.beforeChrist(result.getString(index), type);
            if (early == null) {
                throw e;
            }
            return early;
        }
    }

    private static boolean isOrdinary(int year) {
        return year >= 0 && year <= 9999;
    }

    private static Object toSmallint(Object value) {
        Integer number = (Integer) Conversions.convert(value, ValueType.INTEGER);
        if (number < Short.MIN_VALUE || number > Short.MAX_VALUE) {
            throw new BadValueException("the number is out of range");
        }
        return number;
    }

    private static Object toNumeric(Object value) {
        if (value instanceof BigDecimal usual && usual.scale() >= 0 && usual.scale() < 100 && usual.precision() < 100) {
            return value;
        }
        if (!(value instanceof BigDecimal) && NOT_FINITE.contains(value.toString())) {
            return Double.valueOf(value.toString());
        }
        BigDecimal number = (BigDecimal) Conversions.convert(value, ValueType.DECIMAL);
        if (number.scale() > MOST_FRACTION_DIGITS || (long) number.precision() - number.scale() > MOST_WHOLE_DIGITS) {
            throw new BadValueException("the number is out of range");
        }
        return number;
    }

    private static String toOther(Object value, TableColumn column) {
        if (column.jdbcType() == Types.ARRAY) {
            return Literals.array(value, column.typeName());
        }
        if (value instanceof Boolean flag && column.typeName().equals("bit(1)")) {
            return flag ? "1" : "0";
        }
        return Literals.of(value);
    }
}
