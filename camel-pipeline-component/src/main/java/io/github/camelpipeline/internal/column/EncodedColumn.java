package io.github.camelpipeline.internal.column;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A column's values as the database sent them, one after another in one array. An object is made only on request. */
public final class EncodedColumn {
    private final Encoding encoding;
    private final byte[] bytes;
    /** Where each value starts, and at last where the last one ends. */
    private final int[] starts;

    private final BitSet nulls;

    private EncodedColumn(Encoding encoding, byte[] bytes, int[] starts, BitSet nulls) {
        this.encoding = encoding;
        this.bytes = bytes;
        this.starts = starts;
        this.nulls = nulls;
    }

    public Encoding encoding() {
        return encoding;
    }

    /** The bytes of all values. They must not be changed. */
    public byte[] bytes() {
        return bytes;
    }

    public int start(int row) {
        return starts[row];
    }

    public int length(int row) {
        return starts[row + 1] - starts[row];
    }

    public boolean isNull(int row) {
        return length(row) == 0 && nulls.get(row);
    }

    public @Nullable Object value(int row) {
        return isNull(row) ? null : encoding.decode(bytes, start(row), length(row));
    }

    /** A copy of some values, so that a few rows do not keep the bytes of all alive. */
    public EncodedColumn select(int[] rows) {
        Builder picked = new Builder(encoding, rows.length);
        picked.reserve(Arrays.stream(rows).map(this::length).sum());
        for (int row : rows) {
            if (isNull(row)) {
                picked.add(null);
            } else {
                picked.add(bytes, start(row), length(row));
            }
        }
        return picked.build();
    }

    /** Collects a column's values. Not thread-safe. */
    public static final class Builder {
        private final Encoding encoding;
        private final BitSet nulls = new BitSet();
        private byte[] bytes = new byte[0];
        private int[] starts;
        private int size;

        public Builder(Encoding encoding, int expectedRows) {
            this.encoding = encoding;
            this.starts = new int[expectedRows + 1];
        }

        public void add(byte @Nullable [] value) {
            if (value == null) {
                nulls.set(size);
                add(bytes, 0, 0);
            } else {
                add(value, 0, value.length);
            }
        }

        private void add(byte[] from, int offset, int length) {
            int end = starts[size];
            if (size + 1 == starts.length) {
                starts = Arrays.copyOf(starts, 2 * starts.length);
            }
            if (length > bytes.length - end) {
                reserve(capacityFor(Math.addExact(end, length)));
            }
            System.arraycopy(from, offset, bytes, end, length);
            starts[++size] = end + length;
        }

        /** Room for the expected rows if they are like those so far, but at most some times what is needed now. */
        private int capacityFor(int needed) {
            long projected = (long) needed * starts.length / (size + 1);
            long most = needed < 1 << 18 ? 8L * needed : needed + needed / 2L;
            return (int) Math.min(Integer.MAX_VALUE - 8, Math.min(most, projected + projected / 16));
        }

        private void reserve(int capacity) {
            bytes = Arrays.copyOf(bytes, capacity);
        }

        /** The bytes of all values so far. */
        public int byteCount() {
            return starts[size];
        }

        public EncodedColumn build() {
            return new EncodedColumn(encoding, bytes, starts, nulls);
        }
    }
}
