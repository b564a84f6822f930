package io.github.camelpipeline.options;

/** What a parallel step does with a row for which its queue has no room. */
public enum WhenFull {
    BLOCK,
    DROP_OLDEST,
    DROP_NEWEST
}
