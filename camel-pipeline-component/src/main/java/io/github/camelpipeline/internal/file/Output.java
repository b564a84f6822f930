package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.options.FileFormat;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.rows.Rows;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** Writes rows in one of the file formats. Reading the result gives the same values. */
public interface Output {
    /** Writes rows that have these columns, or some of them. */
    void write(Rows rows) throws IOException;

    /** Writes what is left, and leaves the stream open. */
    void finish() throws IOException;

    /** The name is for messages. */
    static Output of(String name, FileFormat format, FileOptions options, List<String> columns, OutputStream out)
            throws IOException {
        Formats.verify(options);
        return switch (format) {
            case CSV, TSV -> new CsvOutput(name, format, options, columns, out);
            case JSONL -> new JsonOutput(out);
            case XLSX -> new SheetOutput(name, options, columns, out);
        };
    }
}
