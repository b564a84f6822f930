package io.github.camelpipeline.internal.database.h2;

import io.github.camelpipeline.rows.ValueType;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads H2's type names. */
final class H2Types {
    private static final Pattern ARRAY = Pattern.compile("(?s)(.*) ARRAY(?:\\[\\d+])?");

    private H2Types() {}

    /** The type of an array's elements; empty for any other type. */
    static Optional<String> element(String typeName) {
        Matcher array = ARRAY.matcher(typeName);
        return array.matches() ? Optional.of(array.group(1)) : Optional.empty();
    }

    static String firstWord(String typeName) {
        return typeName.split("[ (]", 2)[0];
    }

    static ValueType valueType(String typeName) {
        if (element(typeName).isPresent()) {
            return ValueType.OTHER;
        }
        boolean zoned = typeName.endsWith("WITH TIME ZONE");
        return switch (firstWord(typeName)) {
            case "BOOLEAN" -> ValueType.BOOLEAN;
            case "TINYINT", "SMALLINT", "INTEGER" -> ValueType.INTEGER;
            case "BIGINT" -> ValueType.LONG;
            case "NUMERIC", "DECIMAL", "DECFLOAT" -> ValueType.DECIMAL;
            case "REAL" -> ValueType.FLOAT;
            case "DOUBLE" -> ValueType.DOUBLE;
            case "FLOAT" -> number(typeName, 0, 53) <= 24 ? ValueType.FLOAT : ValueType.DOUBLE;
            case "CHARACTER", "VARCHAR_IGNORECASE", "ENUM" -> ValueType.TEXT;
            // A Java object stays serialized: reading must not run its code.
            case "BINARY", "JAVA_OBJECT" -> ValueType.BINARY;
            case "DATE" -> ValueType.DATE;
            case "TIME" -> zoned ? ValueType.OFFSET_TIME : ValueType.TIME;
            case "TIMESTAMP" -> zoned ? ValueType.OFFSET_DATE_TIME : ValueType.DATE_TIME;
            case "UUID" -> ValueType.UUID;
            case "JSON" -> ValueType.JSON;
            default -> ValueType.OTHER;
        };
    }

    /** One of the numbers in the type's brackets, counted from 0. */
    static int number(String typeName, int place, int otherwise) {
        String[] parts = typeName.split("[(,)]", -1);
        return parts.length > place + 2 ? Integer.parseInt(parts[place + 1].strip()) : otherwise;
    }
}
