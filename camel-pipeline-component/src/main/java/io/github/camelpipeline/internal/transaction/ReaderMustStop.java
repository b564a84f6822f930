package io.github.camelpipeline.internal.transaction;

import io.github.camelpipeline.SetupException;
import java.util.Arrays;

/** Marks a failure that another try would make worse, or would only meet again after a long wait. */
public final class ReaderMustStop extends Exception {
    private static final long serialVersionUID = 1L;

    private ReaderMustStop() {
        super("The reader stops, whatever its options for recovery say", null, false, false);
    }

    public static SetupException because(String message) {
        SetupException failure = new SetupException(message);
        failure.addSuppressed(new ReaderMustStop());
        return failure;
    }

    public static boolean marks(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (Arrays.stream(cause.getSuppressed()).anyMatch(ReaderMustStop.class::isInstance)) {
                return true;
            }
        }
        return false;
    }
}
