package io.github.camelpipeline.internal.database;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Carries values between Java and a database's columns, without loss. */
public class Values {
    /** Reads one column of a result's current row. */
    @FunctionalInterface
    public interface Getter {
        @Nullable
        Object get(ResultSet result, int index) throws SQLException;
    }

    /** The column in a SELECT list, for types that must be cast to be read exactly. */
    public String select(TableColumn column, String quotedName) {
        return quotedName;
    }

    public Getter getter(TableColumn column) {
        return switch (column.type()) {
            case BOOLEAN -> (result, index) -> unlessNull(result, result.getBoolean(index));
            case INTEGER -> (result, index) -> unlessNull(result, result.getInt(index));
            case LONG -> (result, index) -> unlessNull(result, result.getLong(index));
            case FLOAT -> (result, index) -> unlessNull(result, result.getFloat(index));
            case DOUBLE -> (result, index) -> unlessNull(result, result.getDouble(index));
            case BIG_INTEGER ->
                (result, index) -> {
                    BigDecimal number = result.getBigDecimal(index);
                    return number == null ? null : number.toBigIntegerExact();
                };
            case DECIMAL -> ResultSet::getBigDecimal;
            case TEXT, JSON -> ResultSet::getString;
            case BINARY -> ResultSet::getBytes;
            case DATE, TIME, OFFSET_TIME, DATE_TIME, OFFSET_DATE_TIME, UUID ->
                (result, index) -> result.getObject(index, column.type().javaType());
            case OTHER -> Values::detached;
        };
    }

    /**
     * Turns any value that is not null into one that {@link #bind} and the bulk loader take for this column. The
     * function throws a {@link BadValueException} for a value that the column cannot hold.
     */
    public UnaryOperator<Object> converter(TableColumn column) {
        ValueType type = column.type();
        return value -> Conversions.convert(value, type);
    }

    /** Whether a column's declared size and scale bound its values. */
    public boolean enforcesSizes() {
        return true;
    }

    /** The text that a checkpoint keeps of a value. */
    public String remember(Object value) {
        return Conversions.toText(value);
    }

    /** The value that {@link #getter} gave, from the text that a checkpoint keeps of it. */
    public Object restore(TableColumn column, String text) {
        return converter(column).apply(text);
    }

    /** The present time in SQL, to compare with this column or to store in it. */
    public String now(TableColumn column) {
        return "CURRENT_TIMESTAMP";
    }

    /** The parameter marker for a value of this column. */
    public String placeholder(TableColumn column) {
        return "?";
    }

    /** Binds a value that came from {@link #converter} or {@link #getter}. */
    public void bind(PreparedStatement statement, int index, TableColumn column, @Nullable Object value)
            throws SQLException {
        if (value == null) {
            statement.setNull(index, column.jdbcType());
        } else if (value instanceof BigInteger whole) {
            statement.setBigDecimal(index, new BigDecimal(whole));
        } else {
            statement.setObject(index, value);
        }
    }

    private static @Nullable Object unlessNull(ResultSet result, Object value) throws SQLException {
        return result.wasNull() ? null : value;
    }

    /** A value that stays valid after its result is closed. */
    private static @Nullable Object detached(ResultSet result, int index) throws SQLException {
        Object value = result.getObject(index);
        if (value instanceof java.sql.Array array) {
            return array.getArray();
        }
        return value instanceof java.sql.SQLXML xml ? xml.getString() : value;
    }
}
