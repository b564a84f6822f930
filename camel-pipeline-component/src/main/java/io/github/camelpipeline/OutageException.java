package io.github.camelpipeline;

import org.apache.camel.RuntimeCamelException;

/** A database is away, busy, full or closed to us. No row is at fault, so no error handler gets to drop one. */
public final class OutageException extends RuntimeCamelException {
    private static final long serialVersionUID = 1L;

    public OutageException(String message, Throwable cause) {
        super(message, cause);
    }
}
