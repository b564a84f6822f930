package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.ValueType;
import java.lang.reflect.Array;
import java.time.temporal.TemporalAccessor;
import java.util.Collection;
import java.util.HexFormat;
import java.util.StringJoiner;

/** Values as the text that PostgreSQL's input functions take. */
final class Literals {
    private Literals() {}

    static String of(Object value) {
        if (value instanceof String text) {
            return text;
        }
        if (value instanceof byte[] bytes) {
            return "\\x" + HexFormat.of().formatHex(bytes);
        }
        return value instanceof TemporalAccessor time ? PostgresTimes.text(time) : Conversions.toText(value);
    }

    /** A collection or Java array as an array of this type, nested ones as further dimensions. */
    static String array(Object value, String typeName) {
        if (!isList(value)) {
            return of(value);
        }
        StringJoiner elements = new StringJoiner(typeName.equals("box[]") ? ";" : ",", "{", "}");
        Object array = value instanceof Collection<?> collection ? collection.toArray() : value;
        for (int place = 0; place < Array.getLength(array); place++) {
            Object element = Array.get(array, place);
            if (element == null) {
                elements.add("NULL");
            } else if (isList(element)) {
                elements.add(array(element, typeName));
            } else {
                elements.add(
                        '"' + element(element, typeName).replace("\\", "\\\\").replace("\"", "\\\"") + '"');
            }
        }
        return elements.toString();
    }

    /** The text, unless PostgreSQL would refuse it or the driver would put a question mark into it. */
    static String storable(String text) {
        for (int at = 0; at < text.length(); at++) {
            char next = text.charAt(at);
            if (next == 0) {
                throw new BadValueException("the text has a NUL character, which PostgreSQL cannot store");
            }
            if (Character.isSurrogate(next)) {
                at++;
                if (at == text.length() || !Character.isSurrogatePair(next, text.charAt(at))) {
                    throw new BadValueException("the text has half of a surrogate pair, which is not Unicode");
                }
            }
        }
        return text;
    }

    private static String element(Object value, String typeName) {
        // Left to the server, a time would take the session's zone or drop its offset.
        if (value instanceof TemporalAccessor && typeName.startsWith("timestamp")) {
            boolean zoned = typeName.contains("with time zone");
            return of(PostgresTimes.convert(value, zoned ? ValueType.OFFSET_DATE_TIME : ValueType.DATE_TIME));
        }
        return of(value);
    }

    private static boolean isList(Object value) {
        return value instanceof Collection || (value.getClass().isArray() && !(value instanceof byte[]));
    }
}
