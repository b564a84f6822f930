package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.options.FileOptions;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The lines that the options firstLine, skipLines, footerLines and comment do not leave out. */
final class KeptLines implements Line.Source {
    private static final Pattern RANGE = Pattern.compile("([1-9]\\d{0,17})(?:(-)(\\d{1,18})?)?");

    private record Range(long first, long last) {}

    private final Line.Source lines;
    private final List<Range> skipped;
    private final int footer;
    private final @Nullable String comment;
    private final Deque<Line> held = new ArrayDeque<>();

    private KeptLines(Line.Source lines, FileOptions options, @Nullable String comment) {
        this.lines = lines;
        this.skipped = skipped(options);
        this.footer = options.getFooterLines();
        this.comment = comment;
    }

    /** For CSV, whose parser has already dropped the comments. */
    static Line.Source ofText(Line.Source lines, FileOptions options) {
        return skipped(options).isEmpty() && options.getFooterLines() == 0
                ? lines
                : new KeptLines(lines, options, null);
    }

    static Line.Source ofSheet(Line.Source lines, FileOptions options) {
        return new KeptLines(lines, options, options.getComment());
    }

    static void verify(FileOptions options) {
        skipped(options);
        if (options.getFooterLines() < 0) {
            throw new SetupException("footerLines must be 0 or more");
        }
        String comment = options.getComment();
        if (comment != null && (comment.length() != 1 || comment.isBlank() || comment.equals(options.getQuote()))) {
            throw new SetupException("comment must be one character, and not the quote");
        }
    }

    private static List<Range> skipped(FileOptions options) {
        List<Range> ranges = new ArrayList<>();
        if (options.getFirstLine() != null) {
            ranges.add(new Range(0, options.getFirstLine() - 1));
        }
        for (String part : Names.list(options.getSkipLines())) {
            Matcher range = RANGE.matcher(part);
            if (!range.matches() || last(range) < Long.parseLong(range.group(1))) {
                throw new SetupException("skipLines takes numbers from 1 and ranges, as in 2,7-9,40-, not " + part);
            }
            ranges.add(new Range(Long.parseLong(range.group(1)), last(range)));
        }
        return ranges;
    }

    private static long last(Matcher range) {
        if (range.group(2) == null) {
            return Long.parseLong(range.group(1));
        }
        return range.group(3) == null ? Long.MAX_VALUE : Long.parseLong(range.group(3));
    }

    @Override
    public @Nullable Line next() throws IOException {
        for (Line line = lines.next(); line != null; line = lines.next()) {
            if (!line.isBlank() && !isSkipped(line)) {
                held.addLast(line);
                if (held.size() > footer) {
                    return held.removeFirst();
                }
            }
        }
        return null;
    }

    private boolean isSkipped(Line line) {
        for (Range range : skipped) {
            if (line.number() >= range.first() && line.number() <= range.last()) {
                return true;
            }
        }
        return comment != null && line.text(0).startsWith(comment);
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}
