package io.github.camelpipeline.internal.database.h2;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.github.camelpipeline.internal.database.ColumnMapping;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.internal.value.Rounding;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.nio.charset.StandardCharsets;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An H2 array, which is a list of its elements' values. */
final class ArrayMapping extends ColumnMapping {
    private final ColumnMapping each;
    /** H2 would take a String in an array for a JSON string, and takes bytes for a document. */
    private final boolean json;
    /** The digits after the point of decimal elements; -1 for any others. */
    private final int scale;

    ArrayMapping(TableColumn column, TableColumn element, ColumnMapping each) {
        super(column);
        this.each = each;
        this.json = element.type() == ValueType.JSON;
        this.scale = element.type() == ValueType.DECIMAL && !element.typeName().startsWith("DECFLOAT")
                ? H2Types.number(element.typeName(), 1, 0)
                : -1;
    }

    @Override
    public @Nullable Object read(ResultSet result, int index) throws SQLException {
        java.sql.Array array = result.getArray(index);
        if (array == null) {
            return null;
        }
        // Array.getArray() would put times into the JVM's zone.
        try (ResultSet elements = array.getResultSet()) {
            List<@Nullable Object> list = new ArrayList<>();
            while (elements.next()) {
                list.add(json ? elements.getBytes(2) : each.read(elements, 2));
            }
            return list;
        }
    }

    @Override
    public Object convert(Object value) {
        return elements(value).stream()
                .map(item -> item == null ? null : convertElement(item))
                .toList();
    }

    private Object convertElement(Object item) {
        if (json) {
            return item instanceof byte[] ? item : ((String) each.convert(item)).getBytes(StandardCharsets.UTF_8);
        }
        Object converted = each.convert(item);
        if (Rounding.exceedsScale(converted, scale)) {
            throw new BadValueException("an element has more than " + scale + " digits after the point");
        }
        return converted;
    }

    @Override
    public boolean rounds(Object given, Object converted) {
        Object[] before = elements(given).toArray();
        Object[] after = elements(converted).toArray();
        return IntStream.range(0, after.length)
                .anyMatch(place -> after[place] != null && each.rounds(before[place], after[place]));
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

    /** By =, an array with NULL in it does not equal itself, though a unique index takes the two as one. */
    @Override
    public String keyEquality() {
        return "IS NOT DISTINCT FROM";
    }

    @Override
    public void bind(PreparedStatement statement, int index, @Nullable Object value) throws SQLException {
        super.bind(statement, index, arrays(value));
    }

    private static @Nullable Object arrays(@Nullable Object value) {
        return value instanceof List<?> list
                ? list.stream().map(ArrayMapping::arrays).toArray()
                : value;
    }
}
