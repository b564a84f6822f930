package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.internal.file.CsvLines.Style;
import io.github.camelpipeline.options.FileFormat;
import io.github.camelpipeline.options.FileOptions;
import io.github.camelpipeline.rows.BadFileException;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds out how a CSV file is written, from its first lines. */
final class CsvStyles {
    private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=(.)\"?\\R");

    private static final int QUOTED_LINES = 100;

    private CsvStyles() {}

    static Style of(Content content, FileOptions options, Encoding encoding, Expected expected) throws IOException {
        String head = encoding.head(content, options);
        char quote = quote(options);
        Matcher declared = DECLARED.matcher(head);
        char delimiter = options.getDelimiter() != null
                ? delimiter(options.getDelimiter())
                : declared.lookingAt()
                        ? declared.group(1).charAt(0)
                        : options.getFormat() == FileFormat.TSV
                                ? '\t'
                                : Delimiters.detect(content, options, encoding, quote, expected);
        if (delimiter == quote
                || delimiter == '\r'
                || delimiter == '\n'
                || String.valueOf(delimiter).equals(options.getComment())) {
            throw content.refusal(
                    "the delimiter cannot be the quote, the comment mark or a line end: correct delimiter");
        }
        if (quote == '"' && hasApostrophesAsQuotes(head, delimiter)) {
            content.warn("The fields of " + content.name()
                    + " stand between apostrophes, which are read as part of them. Set quote=' if they are quotes");
        }
        boolean spaced = isSpaced(head, delimiter, quote);
        Style style = new Style(encoding, delimiter, quote, spaced, false);
        return new Style(encoding, delimiter, quote, spaced, quotesAll(content, options, style));
    }

    private static boolean hasApostrophesAsQuotes(String head, char delimiter) {
        String parting = Pattern.quote(String.valueOf(delimiter));
        Pattern field = Pattern.compile("(^|" + parting + ") ?'[^']*'($|" + parting + ")");
        List<String> lines =
                head.lines().filter(line -> !line.isBlank()).limit(QUOTED_LINES).toList();
        long quoted = lines.stream()
                .filter(line -> line.indexOf('"') < 0 && field.matcher(line).find())
                .count();
        return quoted > 0 && 2 * quoted >= lines.size();
    }

    /** Whether a space follows each delimiter. A title may have one after its commas, so the rows must have it too. */
    private static boolean isSpaced(String head, char delimiter, char quote) {
        List<String> lines = head.lines()
                .filter(line -> line.indexOf(delimiter) >= 0 && !line.startsWith("sep="))
                .limit(QUOTED_LINES)
                .toList();
        Predicate<String> spaced =
                line -> (delimiter != ' ' && line.contains(delimiter + " ") && line.indexOf(quote) != 0)
                        ? line.replace(delimiter + " ", "").indexOf(delimiter) < 0
                        : line.contains("" + quote + delimiter + " " + quote);
        long others = lines.stream()
                .skip(1)
                .filter(line -> line.contains(delimiter + " "))
                .count();
        if (lines.isEmpty() || !spaced.test(lines.get(0))) {
            return false;
        }
        return others > 0 || lines.size() == 1;
    }

    static char quote(FileOptions options) {
        String quote = options.getQuote();
        if (!quote.equals("none") && (quote.length() != 1 || quote.isBlank())) {
            throw new BadFileException("quote must be one character, or none");
        }
        return quote.equals("none") ? Style.NONE : quote.charAt(0);
    }

    static char delimiter(String given) {
        return switch (given.toLowerCase(Locale.ROOT)) {
            case "comma" -> ',';
            case "semicolon" -> ';';
            case "tab", "\\t" -> '\t';
            case "bar", "pipe" -> '|';
            case "none" -> Style.NO_DELIMITER;
            default -> {
                if (given.length() != 1) {
                    throw new BadFileException("delimiter must be comma, semicolon, tab, bar, none or one character");
                }
                yield given.charAt(0);
            }
        };
    }

    static boolean isDeclaration(Line line) {
        return line.number() == 1 && line.text(0).matches("(?i)sep=.?") && line.filled() == 1;
    }

    private static boolean quotesAll(Content content, FileOptions options, Style style) throws IOException {
        int quoted = 0;
        try (CsvLines lines = new CsvLines(content, options, style)) {
            for (Line line = lines.next(); line != null && quoted < QUOTED_LINES; line = lines.next()) {
                if (!isDeclaration(line) && lines.sawUnquoted()) {
                    return false;
                }
                quoted++;
            }
        }
        return options.isHeader();
    }
}
