package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.options.FileFormat;
import io.github.camelpipeline.options.FileOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;

/** Tells a file's format, and checks the options for it. */
public final class Formats {
    private Formats() {}

    /** Refuses options that no file could satisfy. */
    public static void verify(FileOptions options) {
        CsvStyles.quote(options);
        KeptLines.verify(options);
        if (options.getDelimiter() != null) {
            CsvStyles.delimiter(options.getDelimiter());
        }
        if (options.getCharset() != null) {
            Encoding.named(options.getCharset());
        }
        ColumnFormat.chosen("decimalMark", options.getDecimalMark(), List.of(NumberText.Mark.values()), "");
        ColumnFormat.chosen("dateOrder", options.getDateOrder(), List.of(DateText.Order.values()), "");
        if (options.getMaxFieldSize() < 1
                || options.getMaxColumns() < 1
                || (options.getFirstLine() != null && options.getFirstLine() < 1)) {
            throw new SetupException("maxFieldSize, maxColumns and firstLine must be 1 or more");
        }
    }

    /** Whether bytes that begin like this are JSON, or nothing but white space. */
    public static boolean isJson(byte[] head) {
        return new String(head, StandardCharsets.ISO_8859_1)
                .matches(
                        "(?s)(?:\u00EF\u00BB\u00BF|\u00FF\u00FE|\u00FE\u00FF)?[\\s\0]*+(?:\\{(?!\\\\rtf).*|\\[[\\s\0]*+(?:[^\\p{Alpha}].*)?)?");
    }

    /** The content counts for more than the name, since a renamed file is no rarity. */
    static FileFormat of(Content content, FileOptions options) throws IOException {
        byte[] head;
        try (InputStream in = content.open(options)) {
            head = in.readNBytes(OtherFormats.HEAD);
        }
        String hex = HexFormat.of().formatHex(head);
        if (hex.startsWith("504b0304")) {
            return FileFormat.XLSX;
        }
        OtherFormats.refuseBinary(content, head);
        if (options.getFormat() != null) {
            return options.getFormat();
        }
        FileFormat named = FileFormat.ofName(content.name()).orElse(null);
        return named == FileFormat.JSONL
                        || (head.length > 0 && isJson(head) && !new String(head, StandardCharsets.ISO_8859_1).isBlank())
                ? FileFormat.JSONL
                : FileFormat.CSV;
    }

    /** All the text of a small file, in whatever encoding it has. */
    public static String text(Path file) throws IOException {
        FileOptions options = new FileOptions();
        try (Content content = Content.of(file.toString(), file);
                Reader reader = Encoding.of(content, options).open(content, options)) {
            StringWriter text = new StringWriter();
            reader.transferTo(text);
            return text.toString();
        }
    }
}
