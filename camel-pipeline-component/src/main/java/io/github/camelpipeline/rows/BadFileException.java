package io.github.camelpipeline.rows;

/** A file cannot be read or written as a whole. The message names the file, the place, and the option that decides. */
public final class BadFileException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    public BadFileException(String message) {
        super(message);
    }

    public BadFileException(String message, Throwable cause) {
        super(message, cause);
    }
}
