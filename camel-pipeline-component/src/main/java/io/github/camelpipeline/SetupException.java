package io.github.camelpipeline;

/**
 * A table, column, option or route is wrong. Trying again does not help, so the message says what does.
 *
 * <p>Most set-ups are checked as a route starts. Camel then wraps this in its own exception, so look among the causes.
 */
public final class SetupException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    public SetupException(String message) {
        super(message);
    }

    public SetupException(String message, Throwable cause) {
        super(message, cause);
    }
}
