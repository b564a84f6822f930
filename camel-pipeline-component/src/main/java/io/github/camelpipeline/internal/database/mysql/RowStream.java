package io.github.camelpipeline.internal.database.mysql;

import io.github.camelpipeline.rows.Rows;
import java.io.InputStream;
import java.util.Arrays;

/** Rows as tab-separated UTF-8, encoded a piece at a time so that the server parses while we encode. */
final class RowStream extends InputStream {
    private static final int PIECE = 32 * 1024;

    private final Rows rows;
    private final MySqlMapping[] mappings;
    private final boolean raw;
    private byte[] buffer = new byte[2 * PIECE];
    private int position;
    private int end;
    private int row;

    RowStream(MySqlMapping[] mappings, Rows rows, boolean raw) {
        this.raw = raw;
        this.rows = rows;
        this.mappings = mappings;
    }

    @Override
    public int read() {
        return fill() ? buffer[position++] & 0xFF : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
        if (length == 0) {
            return 0;
        }
        if (!fill()) {
            return -1;
        }
        int count = Math.min(length, end - position);
        System.arraycopy(buffer, position, into, offset, count);
        position += count;
        return count;
    }

    private boolean fill() {
        if (position == end) {
            position = 0;
            end = 0;
            for (; row < rows.size() && end < PIECE; row++) {
                for (int column = 0; column < mappings.length; column++) {
                    Object value = rows.value(row, column);
                    if (value == null) {
                        ascii("\\N");
                    } else {
                        mappings[column].writeField(this, value);
                    }
                    buffer[end++] = (byte) (column == mappings.length - 1 ? '\n' : '\t');
                }
            }
        }
        return position < end;
    }

    /** Whether the server reads the stream as bytes, and not as UTF-8. */
    boolean isRaw() {
        return raw;
    }

    void ascii(String text) {
        reserve(text.length());
        for (int at = 0; at < text.length(); at++) {
            buffer[end++] = (byte) text.charAt(at);
        }
    }

    void escaped(byte[] text) {
        reserve(2 * text.length);
        byte[] into = buffer;
        int at = end;
        for (byte next : text) {
            if (next == '\\' || next == '\t' || next == '\n') {
                into[at++] = '\\';
            }
            into[at++] = next;
        }
        end = at;
    }

    /** Makes room for a field and the separator after it. */
    private void reserve(int bytes) {
        if (buffer.length - end <= bytes) {
            buffer = Arrays.copyOf(buffer, end + bytes + PIECE);
        }
    }
}
