package io.github.camelpipeline.rows;

/** What happened to a row at its source. */
public enum RowKind {
    INSERT,
    UPDATE,
    DELETE
}
