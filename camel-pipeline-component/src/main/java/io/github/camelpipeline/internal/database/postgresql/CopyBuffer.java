package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.column.EncodedColumn;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import org.postgresql.copy.CopyIn;

/** Gathers the bytes of a COPY and sends them in pieces, so that the server stores one while we encode the next. */
final class CopyBuffer {
    private static final int PIECE = 64 * 1024;
    private static final int SHORT_TEXT = 24;
    private static final VarHandle SHORTS = MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private final CopyIn copy;
    private final byte[] bytes = new byte[PIECE];
    private int size;

    CopyBuffer(CopyIn copy) {
        this.copy = copy;
    }

    CopyBuffer int8(int value) throws SQLException {
        bytes[claim(1)] = (byte) value;
        return this;
    }

    CopyBuffer int16(int value) throws SQLException {
        SHORTS.set(bytes, claim(2), (short) value);
        return this;
    }

    CopyBuffer int32(int value) throws SQLException {
        INTS.set(bytes, claim(4), value);
        return this;
    }

    CopyBuffer int64(long value) throws SQLException {
        LONGS.set(bytes, claim(8), value);
        return this;
    }

    CopyBuffer raw(byte[] value) throws SQLException {
        return raw(value, 0, value.length);
    }

    private CopyBuffer raw(byte[] value, int start, int end) throws SQLException {
        for (int from = start; from < end; ) {
            int length = Math.min(end - from, PIECE);
            System.arraycopy(value, from, bytes, claim(length), length);
            from += length;
        }
        return this;
    }

    /** One field, as the source sent it. */
    void field(EncodedColumn values, int row) throws SQLException {
        int start = values.start(row);
        int length = values.length(row);
        if (length == 0 || Integer.BYTES + length > PIECE - size) {
            int32(values.isNull(row) ? -1 : length).raw(values.bytes(), start, start + length);
            return;
        }
        // The usual field takes one check for room.
        INTS.set(bytes, size, length);
        System.arraycopy(values.bytes(), start, bytes, size + Integer.BYTES, length);
        size += Integer.BYTES + length;
    }

    /** The length in bytes, then the text in UTF-8. */
    void sizedText(String text) throws SQLException {
        int length = text.length();
        // Beyond a few characters the JDK's vectorized encoder repays its allocation.
        if (length <= SHORT_TEXT) {
            int start = claim(4 + length);
            int seen = 0;
            for (int at = 0; at < length; at++) {
                char next = text.charAt(at);
                seen |= next;
                bytes[start + 4 + at] = (byte) next;
            }
            if (seen < 0x80) {
                INTS.set(bytes, start, length);
                return;
            }
            size = start;
        }
        byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
        int32(encoded.length).raw(encoded);
    }

    /** The text as one field of the text format. */
    void escapedText(String text) throws SQLException {
        for (byte next : text.getBytes(StandardCharsets.UTF_8)) {
            switch (next) {
                case '\\' -> int8('\\').int8('\\');
                case '\t' -> int8('\\').int8('t');
                case '\n' -> int8('\\').int8('n');
                case '\r' -> int8('\\').int8('r');
                default -> int8(next);
            }
        }
    }

    void flush() throws SQLException {
        copy.writeToCopy(bytes, 0, size);
        size = 0;
    }

    private int claim(int length) throws SQLException {
        if (size + length > PIECE) {
            flush();
        }
        int start = size;
        size += length;
        return start;
    }
}
