package io.github.camelpipeline;

import org.apache.camel.RuntimeCamelException;

/** So much of a batch is bad that the set-up must be at fault. No error handler gets to drop its rows. */
public final class TooManyRejectsException extends RuntimeCamelException {
    private static final long serialVersionUID = 1L;

    public TooManyRejectsException(int tolerated, int rows, RowException first) {
        super(
                "More than " + tolerated + " of " + rows
                        + " rows were rejected, so the set-up is probably at fault: correct it, or raise maxRejectRatio. First, "
                        + first.getMessage(),
                first);
    }
}
