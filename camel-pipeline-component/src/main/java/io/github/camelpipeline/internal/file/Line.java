package io.github.camelpipeline.internal.file;

import io.github.camelpipeline.internal.value.Conversions;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One record of a file, with null for each cell that is NULL.
 *
 * @param number the line on which it starts
 * @param fault why it is no sound row, if it is none
 * @param faultyCell where that fault is; -1 if in no one cell
 */
@SuppressWarnings("ArrayRecordComponent")
record Line(long number, @Nullable Object[] cells, @Nullable String fault, int faultyCell) {
    /** Stands for a column that a JSON object leaves out. */
    static final Object ABSENT = new Object();
    /** A NULL that is spelled out, so that a row of nothing else is no blank line. */
    static final Object NULL = new Object();

    static final String NULL_TEXT = "\\N";

    /** The lines of a file, one after another. */
    interface Source extends java.io.Closeable {
        /** The next line, or null at the end. */
        @Nullable
        Line next() throws IOException;
    }

    Line(long number, @Nullable Object[] cells) {
        this(number, cells, null, -1);
    }

    /** Keeps an earlier fault. */
    Line faulty(int cell, String reason) {
        return fault != null ? this : new Line(number, cells, reason, cell);
    }

    /** Whether a person would see nothing in it. A quoted cell counts, as {@link Quoted}. */
    boolean isBlank() {
        for (Object cell : cells) {
            if (!isBlank(cell)) {
                return false;
            }
        }
        return fault == null;
    }

    static boolean isBlank(@Nullable Object cell) {
        return cell == null || (cell instanceof String text && text.isBlank());
    }

    String text(int cell) {
        return cell >= cells.length || cells[cell] == null || cells[cell] == NULL || cells[cell] == ABSENT
                ? ""
                : Conversions.toText(cells[cell]).strip();
    }

    int filled() {
        return (int) IntStream.range(0, cells.length)
                .filter(cell -> !text(cell).isEmpty())
                .count();
    }

    /** How many cells there are up to the last that has anything. */
    int extent() {
        int extent = cells.length;
        while (extent > 0 && cells[extent - 1] != NULL && text(extent - 1).isEmpty()) {
            extent--;
        }
        return extent;
    }

    List<String> texts() {
        return IntStream.range(0, cells.length).mapToObj(this::text).toList();
    }

    /** Whether a space follows each delimiter, as it follows a comma in prose. */
    boolean isSentence() {
        return Arrays.stream(cells).skip(1).allMatch(cell -> cell instanceof String text && text.startsWith(" "));
    }

    boolean looksLikeComment() {
        String first = text(0);
        return first.startsWith("#") || first.startsWith("//") || first.startsWith("% ") || first.startsWith("-- ");
    }

    /** Blank text that the file marks as meant. */
    record Quoted(String text) implements CharSequence {
        @Override
        public int length() {
            return text.length();
        }

        @Override
        public char charAt(int index) {
            return text.charAt(index);
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.subSequence(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }

    Line with(@Nullable Object[] other) {
        return new Line(number, other, fault, faultyCell);
    }
}
