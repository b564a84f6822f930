package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.rows.BadFileException;
import java.io.IOException;

/** One column of a file, as a source of evidence. */
record FileColumn(RowFile file, String name, int cell) {
    /** Looks at one value. */
    @FunctionalInterface
    interface Visitor {
        /** Returns whether to go on. */
        boolean visit(String text, long line);
    }

    /** Shows the text of each sound row, from the first. */
    void scan(Visitor visitor) {
        try (Line.Source lines = file.rows()) {
            for (Line line = lines.next(); line != null; line = lines.next()) {
                if (line.fault() == null
                        && line.cells()[cell] instanceof String text
                        && !visitor.visit(ColumnReader.strip(text), line.number())) {
                    return;
                }
            }
        } catch (IOException e) {
            throw file.content().failure(e);
        }
    }

    /** The first line with such text, or 0. */
    long find(java.util.function.Predicate<String> wanted) {
        long[] found = {0};
        scan((text, line) -> {
            found[0] = wanted.test(text) ? line : 0;
            return found[0] == 0;
        });
        return found[0];
    }

    long lineOf(String text) {
        return find(text::equals);
    }

    BadFileException refusal(String reason) {
        return file.content().refusal("column " + name + " " + reason);
    }
}
