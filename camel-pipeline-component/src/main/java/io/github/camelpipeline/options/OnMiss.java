package io.github.camelpipeline.options;

/** What becomes of a row whose key a lookup does not find. */
public enum OnMiss {
    NULLS,
    DEFAULT,
    DROP,
    FAIL
}
