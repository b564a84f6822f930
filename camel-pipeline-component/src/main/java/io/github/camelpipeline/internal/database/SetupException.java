package io.github.camelpipeline.internal.database;

/** A table, column or option is wrong. Trying again does not help, so the message says what does. */
public final class SetupException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    public SetupException(String message) {
        super(message);
    }

    public SetupException(String message, Throwable cause) {
        super(message, cause);
    }
}
