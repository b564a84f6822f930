package io.github.camelpipeline.benchmark;

/** The size of the source table, and how often each contestant is timed. */
record Settings(long rows, int runs) {
    /** Rows per transaction, for every contestant that works in batches. */
    static final int BATCH = 5000;
}
