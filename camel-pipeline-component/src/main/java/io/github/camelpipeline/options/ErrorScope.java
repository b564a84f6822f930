package io.github.camelpipeline.options;

/** What goes to the route's error handler when a row is bad. */
public enum ErrorScope {
    /** Each bad row alone, while the others go on. */
    ROW,
    /** The whole batch. */
    BATCH
}
