package io.github.camelpipeline.internal.step;

/** What a step that calls a user's code must ask its surroundings. */
public interface Guard {
    /** Throws if the batch has been cancelled. */
    void requireWanted();

    /** Throws if a failure is an outage, for which no row is to blame. */
    void requireRowsFault(Exception failure);
}
