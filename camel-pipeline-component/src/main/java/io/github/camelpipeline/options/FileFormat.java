package io.github.camelpipeline.options;

import java.util.Locale;
import java.util.Optional;

/** The kinds of file that hold rows. */
public enum FileFormat {
    CSV,
    TSV,
    /** One JSON object on each line. For reading, also an array of objects. */
    JSONL,
    XLSX;

    /** The format that a file's name stands for, with or without .gz. */
    public static Optional<FileFormat> ofName(String name) {
        String plain = name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
        return Optional.ofNullable(
                switch (plain.substring(plain.lastIndexOf('.') + 1)) {
                    case "csv" -> CSV;
                    case "tsv", "tab" -> TSV;
                    case "jsonl", "ndjson", "json" -> JSONL;
                    case "xlsx", "xlsm" -> XLSX;
                    default -> null;
                });
    }
}
