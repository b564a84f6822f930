package io.github.camelpipeline.internal.value;

import java.time.LocalDate;
import java.util.Arrays;

/** Text as bytes in an array that is used again and again. It prints numbers and dates without making a String. */
public final class TextBuffer {
    private byte[] bytes;
    private int length;

    public TextBuffer(int capacity) {
        bytes = new byte[capacity];
    }

    /** The text is the first {@link #length} bytes of this array, until more is added. */
    public byte[] array() {
        return bytes;
    }

    public int length() {
        return length;
    }

    public TextBuffer clear() {
        length = 0;
        return this;
    }

    /** Adds the low byte of a character. */
    public TextBuffer add(char character) {
        reserve(1);
        bytes[length++] = (byte) character;
        return this;
    }

    public TextBuffer add(byte[] more) {
        return add(more, 0, more.length);
    }

    public TextBuffer add(byte[] more, int from, int to) {
        reserve(to - from);
        System.arraycopy(more, from, bytes, length, to - from);
        length += to - from;
        return this;
    }

    /** Adds a number as {@link Long#toString(long)} prints it. */
    public TextBuffer number(long number) {
        if (number < 0) {
            add('-');
        }
        int count = 1;
        for (long rest = number / 10; rest != 0; rest /= 10) {
            count++;
        }
        return digits(number, count);
    }

    /** Adds the last digits of a number, with zeros before them if it has fewer, and without its sign. */
    public TextBuffer digits(long number, int count) {
        reserve(count);
        long rest = number;
        for (int at = length + count - 1; at >= length; at--) {
            bytes[at] = (byte) ('0' + Math.abs(rest % 10));
            rest /= 10;
        }
        length += count;
        return this;
    }

    /** Adds a date of the years 0 to 9999, such as 2024-01-31. */
    public TextBuffer date(LocalDate date) {
        return digits(date.getYear(), 4)
                .add('-')
                .digits(date.getMonthValue(), 2)
                .add('-')
                .digits(date.getDayOfMonth(), 2);
    }

    private void reserve(int count) {
        if (bytes.length - length < count) {
            bytes = Arrays.copyOf(bytes, length + count + Math.max(64, (length + count) / 8));
        }
    }
}
