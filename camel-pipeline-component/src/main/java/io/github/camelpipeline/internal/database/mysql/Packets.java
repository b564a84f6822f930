package io.github.camelpipeline.internal.database.mysql;

import io.github.camelpipeline.rows.Rows;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Keeps statements within the server's max_allowed_packet. The server answers a larger one by closing the connection,
 * which would look like an outage at every attempt.
 *
 * @param hexadecimal whether the driver spells each byte of a binary value as two digits
 */
record Packets(long mostBytes, boolean hexadecimal) {
    /** What a statement takes for each value besides its characters: the column's name, a cast, quotes. */
    private static final int BYTES_FOR_EACH_VALUE = 160;

    boolean holdEach(Rows rows) {
        return IntStream.range(0, rows.size()).allMatch(row -> size(rows, row) <= mostBytes);
    }

    /** The rows in parts that each fit one packet, since a driver may send a whole batch as one. */
    List<Rows> split(Rows rows) throws SQLException {
        List<Rows> parts = new ArrayList<>();
        int from = 0;
        long held = 0;
        for (int row = 0; row < rows.size(); row++) {
            long size = size(rows, row);
            if (size > mostBytes) {
                throw new SQLException(
                        "the row takes about " + size + " bytes in a statement, and the server's max_allowed_packet is "
                                + mostBytes + ": raise that setting",
                        "22001");
            }
            if (held + size > mostBytes) {
                parts.add(rows.subList(from, row));
                from = row;
                held = 0;
            }
            held += size;
        }
        parts.add(from == 0 ? rows : rows.subList(from, rows.size()));
        return parts;
    }

    private long size(Rows rows, int row) {
        long size = 0;
        for (int column = 0; column < rows.columns().size(); column++) {
            Object value = rows.value(row, column);
            size += BYTES_FOR_EACH_VALUE;
            if (value instanceof String text) {
                for (int at = 0; at < text.length(); at++) {
                    size += size(text.charAt(at));
                }
            } else if (value instanceof byte[] bytes) {
                for (byte each : bytes) {
                    size += hexadecimal || isEscaped(each) ? 2 : 1;
                }
            }
        }
        return size;
    }

    /** The bytes in UTF-8, with the backslash that a driver puts before some characters. */
    private static int size(char character) {
        if (character < 0x80) {
            return isEscaped(character) ? 2 : 1;
        }
        return character < 0x800 || Character.isSurrogate(character) ? 2 : 3;
    }

    private static boolean isEscaped(int character) {
        return character == 0
                || character == '\n'
                || character == '\r'
                || character == '\''
                || character == '"'
                || character == '\\';
    }
}
