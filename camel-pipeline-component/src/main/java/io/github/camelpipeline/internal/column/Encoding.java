package io.github.camelpipeline.internal.column;

/** How a database sends the values of one type. */
public interface Encoding {
    /** The value that these bytes stand for, as the column's ordinary read would give it. */
    Object decode(byte[] bytes, int from, int length);
}
