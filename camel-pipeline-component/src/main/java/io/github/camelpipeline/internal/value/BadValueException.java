package io.github.camelpipeline.internal.value;

/** A value does not fit where it must go. The message never shows the value, so it may be logged. */
public final class BadValueException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadValueException(String reason) {
        // No stack trace: a load may meet thousands of these, and the reason says it all.
        super(reason, null, false, false);
    }
}
