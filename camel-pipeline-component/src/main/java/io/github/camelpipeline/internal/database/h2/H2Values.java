package io.github.camelpipeline.internal.database.h2;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Arrays are lists; intervals, geometries and rows are H2's text for them. */
final class H2Values extends Values {
    private static final Set<String> NOT_FINITE = Set.of("NaN", "Infinity", "-Infinity");
    private static final int MOST_DIGITS = 100_000;

    @Override
    public Getter getter(TableColumn column) {
        Optional<TableColumn> element = element(column);
        if (element.isPresent()) {
            // H2 would take a String in an array for a JSON string, and takes bytes for a document.
            Getter each = element.get().type() == ValueType.JSON ? ResultSet::getBytes : getter(element.get());
            return (result, index) -> list(result.getArray(index), each);
        }
        if (column.typeName().startsWith("DECFLOAT")) {
            return (result, index) -> {
                String text = result.getString(index);
                return text != null && NOT_FINITE.contains(text) ? Double.valueOf(text) : result.getBigDecimal(index);
            };
        }
        return column.type() == ValueType.OTHER ? ResultSet::getString : super.getter(column);
    }

    private static @Nullable List<@Nullable Object> list(java.sql.@Nullable Array array, Getter each)
            throws SQLException {
        if (array == null) {
            return null;
        }
        // Array.getArray() would put times into the JVM's zone.
        try (ResultSet elements = array.getResultSet()) {
            List<@Nullable Object> list = new ArrayList<>();
            while (elements.next()) {
                list.add(each.get(elements, 2));
            }
            return list;
        }
    }

    @Override
    public UnaryOperator<Object> converter(TableColumn column) {
        Optional<TableColumn> element = element(column);
        if (element.isPresent()) {
            UnaryOperator<Object> each = elementConverter(element.get());
            return value -> elements(value).stream()
                    .map(item -> item == null ? null : each.apply(item))
                    .toList();
        }
        return switch (H2Types.firstWord(column.typeName())) {
            case "TINYINT" -> value -> within(value, Byte.MIN_VALUE, Byte.MAX_VALUE);
            case "SMALLINT" -> value -> within(value, Short.MIN_VALUE, Short.MAX_VALUE);
            case "DECFLOAT" -> {
                int digits = H2Types.number(column.typeName(), 0, MOST_DIGITS);
                yield value -> decimalFloat(value, digits);
            }
            case "ROW" ->
                value -> {
                    throw new BadValueException("a value cannot be written to a column of type ROW");
                };
            default -> super.converter(column);
        };
    }

    private UnaryOperator<Object> elementConverter(TableColumn element) {
        UnaryOperator<Object> plain = converter(element);
        if (element.type() == ValueType.JSON) {
            return item ->
                    item instanceof byte[] ? item : ((String) plain.apply(item)).getBytes(StandardCharsets.UTF_8);
        }
        if (element.type() != ValueType.DECIMAL || element.typeName().startsWith("DECFLOAT")) {
            return plain;
        }
        int scale = H2Types.number(element.typeName(), 1, 0);
        return item -> {
            BigDecimal number = (BigDecimal) plain.apply(item);
            if (number.stripTrailingZeros().scale() > scale) {
                throw new BadValueException("an element has more than " + scale + " digits after the point");
            }
            return number;
        };
    }

    private static Collection<?> elements(Object value) {
        if (value instanceof Collection<?> items) {
            return items;
        }
        if (value instanceof Object[] items) {
            return Arrays.asList(items);
        }
        try {
            if (Json.MAPPER.readValue(Conversions.toText(value), Object.class) instanceof List<?> items) {
                return items;
            }
        } catch (JsonProcessingException e) {
            throw new BadValueException("the text is not an array such as [1, 2]");
        }
        throw new BadValueException("the value is not an array");
    }

    private static Object within(Object value, int least, int most) {
        int number = (Integer) Conversions.convert(value, ValueType.INTEGER);
        if (number < least || number > most) {
            throw new BadValueException("the number is out of range");
        }
        return number;
    }

    private static Object decimalFloat(Object value, int digits) {
        if (NOT_FINITE.contains(value.toString())) {
            return Double.valueOf(value.toString());
        }
        BigDecimal number = (BigDecimal) Conversions.convert(value, ValueType.DECIMAL);
        if (number.stripTrailingZeros().precision() > digits) {
            throw new BadValueException("the number has more than " + digits + " digits");
        }
        return number;
    }

    @Override
    public String placeholder(TableColumn column) {
        return column.type() == ValueType.JSON ? "? FORMAT JSON" : "?";
    }

    @Override
    public void bind(PreparedStatement statement, int index, TableColumn column, @Nullable Object value)
            throws SQLException {
        super.bind(statement, index, column, arrays(value));
    }

    private static @Nullable Object arrays(@Nullable Object value) {
        return value instanceof List<?> list
                ? list.stream().map(H2Values::arrays).toArray()
                : value;
    }

    private static Optional<TableColumn> element(TableColumn array) {
        return H2Types.element(array.typeName())
                .map(type -> new TableColumn(
                        array.name(), H2Types.valueType(type), Types.OTHER, type, 0, -1, true, array.fill()));
    }
}
