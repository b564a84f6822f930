package io.github.camelpipeline.internal.value.error;

/** A value does not fit where it must go. The message never shows the value, so it may be logged. */
public final class BadValueException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadValueException(String reason) {
        // No stack trace: a load may meet thousands of these, and the reason says it all.
        super(reason, null, false, false);
    }

    public static BadValueException refused(Object value, String wanted) {
        if (value instanceof Number) {
            return new BadValueException("the number is not " + wanted);
        }
        return new BadValueException(
                value instanceof CharSequence
                        ? "the text is not " + wanted
                        : "a value of type " + value.getClass().getSimpleName() + " is not " + wanted);
    }
}
