package io.github.camelpipeline.options;

/** What the writer does with each row. */
public enum Operation {
    INSERT
}
