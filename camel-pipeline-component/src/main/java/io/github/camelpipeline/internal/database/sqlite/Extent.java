package io.github.camelpipeline.internal.database.sqlite;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.github.camelpipeline.internal.database.ColumnMapping;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.internal.value.MalformedText;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.List;

/** Measures one column's cells, to find the type and size that hold them all in a stricter database. */
final class Extent {
    private static final int MICROSECONDS = 6;
    private static final int NANOSECONDS = 9;

    private final TableColumn declared;
    private final ColumnMapping mapping;
    /** The types that hold every cell so far, narrowest first. Text holds whatever these do not. */
    private final List<ValueType> candidates;

    private boolean empty = true;
    private int length;
    private int wholeDigits;
    private int scale;
    private boolean nanoseconds;

    Extent(TableColumn declared) {
        this.declared = declared;
        this.mapping = new SqliteMapping(declared);
        this.candidates = new ArrayList<>(
                switch (declared.type()) {
                    case BOOLEAN -> List.of(ValueType.BOOLEAN, ValueType.LONG, ValueType.DECIMAL);
                    case LONG -> List.of(ValueType.LONG, ValueType.DECIMAL);
                    case DATE ->
                        List.of(ValueType.DATE, ValueType.DATE_TIME, ValueType.OFFSET_DATE_TIME, ValueType.LONG);
                    case DATE_TIME -> List.of(ValueType.DATE_TIME, ValueType.OFFSET_DATE_TIME, ValueType.LONG);
                    case TIME -> List.of(ValueType.TIME, ValueType.OFFSET_TIME);
                    case OTHER -> List.of(ValueType.LONG, ValueType.DOUBLE, ValueType.DECIMAL, ValueType.BINARY);
                    default -> List.of(declared.type());
                });
    }

    void include(ResultSet result, int index) throws SQLException {
        Object value = mapping.read(result, index);
        // No type holds malformed text, so it has no say.
        if (value == null || value instanceof MalformedText) {
            return;
        }
        empty = false;
        candidates.removeIf(type -> !measure(value, type));
    }

    /** Notes what the value needs as this type, and says whether the type holds it at all. */
    private boolean measure(Object value, ValueType type) {
        if (declared.type() == ValueType.OTHER && !keepsStorageClass(value, type)) {
            return false;
        }
        Object converted;
        try {
            converted = Conversions.convert(value, type);
            if (type == ValueType.JSON && !isJson(value)) {
                return false;
            }
        } catch (BadValueException e) {
            return false;
        }
        if (converted instanceof String text) {
            length = Math.max(length, text.codePointCount(0, text.length()));
        } else if (converted instanceof byte[] bytes) {
            length = Math.max(length, bytes.length);
        } else if (converted instanceof BigDecimal number) {
            wholeDigits = Math.max(wholeDigits, number.precision() - number.scale());
            scale = Math.max(scale, number.stripTrailingZeros().scale());
        } else if (converted instanceof TemporalAccessor time && time.isSupported(ChronoField.NANO_OF_SECOND)) {
            nanoseconds |= time.get(ChronoField.NANO_OF_SECOND) % 1000 != 0;
        }
        boolean local = type == ValueType.DATE || type == ValueType.DATE_TIME || type == ValueType.TIME;
        return !(local && value instanceof StoredText text && hasOffset(text.toString()));
    }

    /** Without a declared type, the text 007 is not the number 7. */
    private static boolean keepsStorageClass(Object value, ValueType type) {
        if (type == ValueType.BINARY) {
            return value instanceof byte[];
        }
        return type == ValueType.DECIMAL
                ? value instanceof Number
                : type.javaType().isInstance(value);
    }

    private static boolean hasOffset(String time) {
        return time.matches("(?s).*:.*[-+Zz].*");
    }

    private static boolean isJson(Object value) {
        try {
            return !(value instanceof byte[])
                    && !Json.MAPPER.readTree(value.toString()).isMissingNode();
        } catch (JsonProcessingException e) {
            return false;
        }
    }

    TableColumn column() {
        boolean unknown = candidates.isEmpty() || (empty && declared.type() == ValueType.OTHER);
        ValueType type = unknown ? ValueType.TEXT : candidates.get(0);
        boolean same = type == declared.type();
        int size = 0;
        int digits = -1;
        switch (type) {
            case TEXT, BINARY -> size = same && declared.size() > 0 ? Math.max(declared.size(), length) : 0;
            case DECIMAL -> {
                if (!same || declared.size() > 0) {
                    digits = Math.max(declared.scale(), scale);
                    // A column of integers keeps the 19 digits that they may have.
                    size = Math.max(same ? declared.size() - declared.scale() : 19, wholeDigits) + digits;
                }
            }
            case TIME, OFFSET_TIME, DATE_TIME, OFFSET_DATE_TIME -> digits = nanoseconds ? NANOSECONDS : MICROSECONDS;
            default -> {}
        }
        return new TableColumn(
                declared.name(),
                type,
                SqliteTypes.jdbcType(type),
                declared.typeName(),
                size,
                digits,
                declared.nullable(),
                declared.fill());
    }
}
