package io.github.camelpipeline.options;

/** What a reader does when a failure outlasts its retries. */
public enum Recovery {
    /** Restart the route, and go on from the checkpoint. */
    RESTART,
    /** Stop the route, and complete the reader with the failure. */
    FAIL
}
