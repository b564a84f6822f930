package io.github.camelpipeline.options;

/** What the writer does with each row. */
public enum Operation {
    /** Adds the row. */
    INSERT,
    /** Changes the row with its key, if there is one. */
    UPDATE,
    /** Removes the row with its key, if there is one. */
    DELETE,
    /** Changes the row with its key, or else adds it. */
    UPSERT,
    /** Follows the row's kind: deletes a deleted row, and upserts any other. */
    APPLY
}
