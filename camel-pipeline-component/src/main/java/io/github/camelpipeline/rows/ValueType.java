package io.github.camelpipeline.rows;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.List;

/** What a column holds, and the Java class that carries it. */
public enum ValueType {
    BOOLEAN(Boolean.class),
    INTEGER(Integer.class),
    LONG(Long.class),
    BIG_INTEGER(BigInteger.class),
    DECIMAL(BigDecimal.class),
    FLOAT(Float.class),
    DOUBLE(Double.class),
    TEXT(String.class),
    BINARY(byte[].class),
    DATE(LocalDate.class),
    TIME(LocalTime.class),
    OFFSET_TIME(OffsetTime.class),
    DATE_TIME(LocalDateTime.class),
    OFFSET_DATE_TIME(OffsetDateTime.class),
    UUID(java.util.UUID.class),
    /** A JSON document, as text. */
    JSON(String.class),
    /** A type that only its database knows, or values of mixed classes. They are carried as they came. */
    OTHER(Object.class);

    private static final List<ValueType> ALL = List.of(values());

    private final Class<?> javaType;

    ValueType(Class<?> javaType) {
        this.javaType = javaType;
    }

    public Class<?> javaType() {
        return javaType;
    }

    public boolean isWholeNumber() {
        return this == INTEGER || this == LONG || this == BIG_INTEGER;
    }

    /** The type that carries this value unchanged. */
    public static ValueType of(Object value) {
        for (ValueType type : ALL) {
            if (type.javaType.isInstance(value)) {
                return type;
            }
        }
        return OTHER;
    }
}
