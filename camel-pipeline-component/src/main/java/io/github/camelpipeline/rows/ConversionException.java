package io.github.camelpipeline.rows;

import org.jspecify.annotations.Nullable;

/** A value cannot be converted. The message never shows the value, so it may be logged. */
public final class ConversionException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Class<?> sourceType;
    private final Class<?> targetType;
    private final transient @Nullable Object value;

    public ConversionException(@Nullable Object value, Class<?> targetType, String reason) {
        super(
                "cannot convert " + (value == null ? "NULL" : value.getClass().getSimpleName()) + " to "
                        + targetType.getSimpleName() + ": " + reason,
                null,
                false,
                false);
        this.sourceType = value == null ? Void.class : value.getClass();
        this.targetType = targetType;
        this.value = value;
    }

    /** {@code Void} for NULL. */
    public Class<?> getSourceType() {
        return sourceType;
    }

    public Class<?> getTargetType() {
        return targetType;
    }

    public @Nullable Object getValue() {
        return value;
    }
}
