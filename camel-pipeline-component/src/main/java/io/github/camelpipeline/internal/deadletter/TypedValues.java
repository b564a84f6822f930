package io.github.camelpipeline.internal.deadletter;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.camelpipeline.internal.value.Beans;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.internal.value.MalformedText;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.Row;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.ValueType;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A row as JSON that people can edit, with the types beside it that make it exact again. */
final class TypedValues {
    /** Malformed text is an object with this one field, so that a replay refuses it until someone has corrected it. */
    private static final String MALFORMED = "notUtf8";

    private TypedValues() {}

    /** Adds the fields NAME and NAMETypes. Nothing that a row may hold makes this fail. */
    static void write(ObjectNode into, String name, Map<String, @Nullable Object> row) {
        ObjectNode values = into.putObject(name);
        ObjectNode types = into.putObject(name + "Types");
        row.forEach((column, value) -> {
            ValueType type = value == null ? declared(row, column) : typeOf(value);
            types.put(column, type.name());
            values.set(column, value == null ? values.nullNode() : toJson(value, type));
        });
    }

    static Rows read(JsonNode from, String name) {
        if (!from.required(name).isObject()) {
            throw new IllegalArgumentException(name + " is not an object");
        }
        List<Column> columns = new ArrayList<>();
        List<@Nullable Object> values = new ArrayList<>();
        for (Map.Entry<String, JsonNode> field : from.get(name).properties()) {
            ValueType type = ValueType.valueOf(
                    from.path(name + "Types").path(field.getKey()).asText("OTHER"));
            Object value = Json.MAPPER.convertValue(field.getValue(), Object.class);
            try {
                if (type == ValueType.TEXT && field.getValue().has(MALFORMED)) {
                    String hex = field.getValue().get(MALFORMED).asText();
                    value = MalformedText.decode((byte[]) Conversions.convert(hex, ValueType.BINARY));
                } else if (value != null) {
                    value = Conversions.convert(value, type);
                }
            } catch (BadValueException e) {
                // Someone has edited it; the step that it is replayed to will judge it.
                type = ValueType.OTHER;
            }
            columns.add(new Column(field.getKey(), type));
            values.add(value);
        }
        return Rows.builder(columns).add(values.toArray()).build();
    }

    private static ValueType declared(Map<String, @Nullable Object> values, String column) {
        if (values instanceof Row row) {
            Rows rows = row.toRows();
            return rows.columns().get(rows.columnIndex(column)).type();
        }
        return ValueType.OTHER;
    }

    /** By the value and not by its column, since a bad value is often one that does not fit its column. */
    private static ValueType typeOf(Object value) {
        ValueType type = ValueType.of(value);
        if (type != ValueType.OTHER) {
            return type;
        }
        if (value instanceof MalformedText) {
            return ValueType.TEXT;
        }
        if (value instanceof Instant || value instanceof ZonedDateTime) {
            return ValueType.OFFSET_DATE_TIME;
        }
        if (value instanceof java.sql.Timestamp) {
            return ValueType.DATE_TIME;
        }
        if (value instanceof java.sql.Date) {
            return ValueType.DATE;
        }
        if (value instanceof Number) {
            return ValueType.DECIMAL;
        }
        boolean structure = value instanceof Map
                || value instanceof Collection
                || value.getClass().isArray();
        return structure || (!(value instanceof CharSequence) && Beans.isBean(value.getClass()))
                ? ValueType.OTHER
                : ValueType.TEXT;
    }

    private static JsonNode toJson(Object value, ValueType type) {
        if (value instanceof MalformedText malformed) {
            return Json.MAPPER.createObjectNode().put(MALFORMED, Conversions.toText(malformed.bytes()));
        }
        try {
            return switch (type) {
                case BOOLEAN, INTEGER, OTHER -> Json.MAPPER.valueToTree(value);
                // Beyond 2^53, many tools that edit JSON would round a number.
                case LONG ->
                    Json.MAPPER.valueToTree(Math.abs(((Long) value).doubleValue()) < 0x1p53 ? value : value.toString());
                default -> Json.MAPPER.getNodeFactory().textNode(Conversions.toText(value));
            };
        } catch (BadValueException | IllegalArgumentException e) {
            return Json.MAPPER.getNodeFactory().textNode(value.toString());
        }
    }
}
