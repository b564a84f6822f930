package io.github.camelpipeline.internal.step;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keys that are equal when their values are, whatever their classes. */
final class Keys {
    private Keys() {}

    static Object normal(Object value) {
        if (value instanceof String || value instanceof Long) {
            return value;
        }
        if (value instanceof Integer small) {
            return small.longValue();
        }
        if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
            BigDecimal exact = new BigDecimal(number.toString()).stripTrailingZeros();
            return exact.scale() <= 0 && exact.toBigInteger().bitLength() < Long.SIZE
                    ? (Object) exact.longValue()
                    : exact;
        }
        if (value instanceof List<?> parts) {
            return parts.size() == 1 && parts.get(0) != null
                    ? normal(parts.get(0))
                    : parts.stream()
                            .<@Nullable Object>map(part -> part == null ? null : normal(part))
                            .toList();
        }
        return value instanceof byte[] bytes
                ? ByteBuffer.wrap(bytes)
                : value instanceof OffsetDateTime time ? time.toInstant() : value;
    }

    /** The values of a key of one column or several. */
    static List<?> parts(Object key, int columns) {
        return columns == 1 ? List.of(key) : (List<?>) key;
    }
}
