package io.github.camelpipeline.internal.file;

/** A column's format is not settled. That refuses a file for a table that exists, and makes a new table's column text. */
final class UnclearFormatException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    UnclearFormatException(FileColumn column, String reason) {
        super("column " + column.name() + " " + reason, null, false, false);
    }
}
