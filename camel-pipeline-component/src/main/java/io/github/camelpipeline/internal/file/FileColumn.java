package io.github.camelpipeline.internal.file;

/** One column of a file, and the place of its cell in each line. */
record FileColumn(RowFile file, String name, int cell) {
    ColumnEvidence evidence() {
        return file.survey().of(this);
    }

    UnclearFormatException unclear(String reason) {
        return new UnclearFormatException(this, reason);
    }
}
