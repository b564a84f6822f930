package io.github.camelpipeline.internal.database.mysql;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.ValueType;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows as tab-separated UTF-8, encoded a piece at a time so that the server parses while we encode. */
final class RowStream extends InputStream {
    private static final int PIECE = 32 * 1024;

    private final Rows rows;
    private final ValueType[] types;
    private final boolean raw;
    private byte[] buffer = new byte[2 * PIECE];
    private int position;
    private int end;
    private int row;

    /** With {@code raw}, the server reads the stream as bytes, and so wants a UUID as its sixteen. */
    RowStream(List<TableColumn> columns, Rows rows, boolean raw) {
        this.raw = raw;
        this.rows = rows;
        this.types = columns.stream().map(TableColumn::type).toArray(ValueType[]::new);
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
                for (int column = 0; column < types.length; column++) {
                    field(rows.value(row, column), types[column]);
                    buffer[end++] = (byte) (column == types.length - 1 ? '\n' : '\t');
                }
            }
        }
        return position < end;
    }

    private void field(@Nullable Object value, ValueType type) {
        if (value == null) {
            ascii("\\N");
        } else if (MySqlValues.isTemporal(type)) {
            ascii(Temporals.format(value, type));
        } else if (value instanceof String text) {
            escaped(text.getBytes(StandardCharsets.UTF_8));
        } else if (raw && type == ValueType.UUID) {
            escaped((byte[]) Conversions.convert(value, ValueType.BINARY));
        } else if (value instanceof Boolean flag) {
            ascii(flag ? "1" : "0");
        } else if (value instanceof BigDecimal decimal) {
            ascii(decimal.toPlainString());
        } else if (value instanceof Float single) {
            ascii(Double.toString(single.doubleValue()));
        } else if (value instanceof byte[] bytes) {
            // Raw bytes could pass for the start of a character that swallows the separator.
            ascii(HexFormat.of().formatHex(bytes));
        } else {
            ascii(value.toString());
        }
    }

    private void ascii(String text) {
        reserve(text.length());
        for (int at = 0; at < text.length(); at++) {
            buffer[end++] = (byte) text.charAt(at);
        }
    }

    private void escaped(byte[] text) {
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
