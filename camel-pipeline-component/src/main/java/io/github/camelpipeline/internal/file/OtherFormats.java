package io.github.camelpipeline.internal.file;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;

/** Names the files that hold no rows that can be read, so that none is loaded as one column of rubbish. */
final class OtherFormats {
    /** Enough bytes to see the mark of a tar archive. */
    static final int HEAD = 512;

    private static final String EXPORT = ": export its rows as CSV";
    private static final String UNPACK = ": unpack it first, or pack it with gzip";

    private record Kind(Pattern start, String description) {
        Kind(String start, String description) {
            this(Pattern.compile(start, Pattern.DOTALL), description);
        }
    }

    /** Matched against bytes as ISO 8859-1. */
    private static final List<Kind> BINARY = List.of(
            new Kind("\\xD0\\xCF\\x11\\xE0", "an old .xls workbook, or has a password: save it as .xlsx without one"),
            new Kind("PAR1[\\x00-\\x08\\x15]", "a Parquet file" + EXPORT),
            new Kind("ORC[\\x00-\\x08\\x11]|ORC\\n[\\x00-\\x08\\x0B-\\x1F]", "an ORC file" + EXPORT),
            new Kind("Obj\\x01", "an Avro file" + EXPORT),
            new Kind("ARROW1\\x00|FEA1\\x00", "an Arrow file" + EXPORT),
            new Kind("\\x89HDF", "an HDF5 file" + EXPORT),
            new Kind("SQLite format 3\\x00", "a SQLite database: give it as jdbc:sqlite:FILE"),
            new Kind(".{4}Standard (Jet|ACE) DB", "an Access database: give it as a JDBC URL"),
            new Kind("BZh[1-9](1AY&SY|\\x17rE8P)", "packed with bzip2" + UNPACK),
            new Kind("\\xFD7zXZ", "packed with xz" + UNPACK),
            new Kind("\\x28\\xB5\\x2F\\xFD", "packed with Zstandard" + UNPACK),
            new Kind("\\x04\\x22\\x4D\\x18", "packed with LZ4" + UNPACK),
            new Kind("\\x1F\\x8B", "packed with gzip twice: unpack it first"),
            new Kind("7z\\xBC\\xAF", "a 7z archive" + UNPACK),
            new Kind("Rar!\\x1A", "a RAR archive" + UNPACK),
            new Kind(".{257}ustar[\\x00 ][0 ][0\\x00]", "a tar archive: unpack it first"),
            new Kind("PK\\x05\\x06", "an empty zip archive"),
            new Kind("%PDF-", "a PDF document" + EXPORT),
            new Kind("\\x89PNG|\\xFF\\xD8\\xFF|GIF8[79]a", "an image, and no table"));

    private static final List<Kind> TEXT = List.of(
            new Kind(
                    "(?i)(?=<[!?]|<\\w+[\\s>])(?!<\\w+>([^<\\n]*</\\w+>)?[,;\\t|]).*<(!doctype html|html|table|body)[\\s>]",
                    "HTML, whatever its name says: open it in a spreadsheet, and save it as .xlsx or CSV"),
            new Kind(
                    "(?i)<\\?xml|<!(--|doctype)|(?!<\\w+>([^<\\n]*</\\w+>)?[,;\\t|])<[a-z_][-\\w:.]*[\\s>/].*(</|/>)",
                    "XML" + EXPORT + " or JSON"),
            new Kind("(?i)MIME-Version:", "a mail or a web archive" + EXPORT),
            new Kind("\\{\\\\rtf", "an RTF document" + EXPORT),
            new Kind("BEGIN:V(CARD|CALENDAR)", "a vCard or iCalendar file" + EXPORT),
            new Kind("OFXHEADER:|!Type:", "an OFX or QIF statement" + EXPORT),
            new Kind("version https://git-lfs", "a Git LFS pointer: fetch the file that it stands for"),
            new Kind(
                    "%YAML|(---\\h*\\R)?- \\w+: [^\\n]*\\n(  |- )\\w+: |---\\h*\\R\\w+:\\s",
                    "YAML" + EXPORT + " or JSON"),
            new Kind(
                    "(?i)(--[^\\n]*\\n\\s*)*+(-- \\w+ (database )?dump|/\\*!\\d|CREATE TABLE [^,;\\n]+\\(|INSERT INTO \\S+ ?(\\(|VALUES)"
                            + "|DROP TABLE [^,\\n]+;|PRAGMA \\w+=|SET \\w+ = [^,\\n]+;|BEGIN( TRANSACTION)?;\\R)",
                    "an SQL script: run it with the database's own client"));

    private OtherFormats() {}

    static void refuseBinary(Content content, byte[] head) {
        refuse(content, BINARY, new String(head, StandardCharsets.ISO_8859_1), "");
    }

    /** Takes the start of the decoded text. */
    static void refuseText(Content content, String head) {
        String forced = ". Set format=csv if it is CSV after all";
        refuse(content, TEXT, head.stripLeading(), forced);
        long controls = head.chars()
                .filter(next -> next == 0 || (next > 1 && next < '\t'))
                .count();
        if (controls > 2 && 10 * controls > head.length()) {
            throw content.refusal(
                    "it is binary data of an unknown kind, and no text: set charset if it is text" + forced);
        }
    }

    private static void refuse(Content content, List<Kind> kinds, String head, String more) {
        for (Kind kind : kinds) {
            if (kind.start().matcher(head).lookingAt()) {
                throw content.refusal("it is " + kind.description() + more);
            }
        }
    }

    /** What a zip file is by the names within it, if it is a document but no .xlsx workbook. */
    static Optional<String> document(ZipFile zip) {
        if (zip.getEntry("mimetype") != null && zip.getEntry("content.xml") != null) {
            return Optional.of("an OpenDocument file, such as .ods: save it as .xlsx or CSV");
        }
        if (zip.getEntry("xl/workbook.bin") != null) {
            return Optional.of("a binary .xlsb workbook: save it as .xlsx");
        }
        if (zip.getEntry("word/document.xml") != null || zip.getEntry("ppt/presentation.xml") != null) {
            return Optional.of("a Word or PowerPoint document" + EXPORT);
        }
        return Optional.ofNullable(zip.getEntry("Index/Document.iwa"))
                .map(entry -> "an Apple Numbers document" + EXPORT);
    }
}
