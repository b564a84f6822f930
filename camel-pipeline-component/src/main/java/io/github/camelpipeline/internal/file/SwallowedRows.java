package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.options.FileFormat;
import org.jspecify.annotations.Nullable;

/** Warns, once, of a field that looks as if two stray quotes had made it of several rows. It is valid CSV all the same. */
final class SwallowedRows {
    private final RowFile file;
    private @Nullable Line last;
    private boolean done;

    SwallowedRows(RowFile file) {
        this.file = file;
        this.done = file.format() == FileFormat.XLSX || file.format() == FileFormat.JSONL;
    }

    /** Takes each record in turn, and null at the end. */
    void see(@Nullable Line next) {
        Line line = last;
        last = next;
        if (done || line == null || (next != null && next.number() == line.number() + 1)) {
            return;
        }
        int delimiters = line.cells().length - 1;
        for (Object cell : line.cells()) {
            if (!done
                    && delimiters > 0
                    && cell instanceof String text
                    && text.indexOf('\n') >= 0
                    && text.chars().filter(each -> each == file.delimiter()).count()
                            == (text.lines().count() - 1) * delimiters) {
                done = true;
                file.content()
                        .warn("A quoted field on line " + line.number() + " of " + file.name()
                                + " holds what looks like further rows. If its quotes are stray ones, set quote=none");
            }
        }
    }
}
