package io.github.camelpipeline.rows;

/** The name and type of one column of {@link Rows}. */
public record Column(String name, ValueType type) {}
