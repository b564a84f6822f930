package io.github.camelpipeline.internal.value;

import com.fasterxml.jackson.annotation.JsonValue;
import io.github.camelpipeline.internal.value.error.BadValueException;
import java.io.ByteArrayOutputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A text column's bytes that are not UTF-8. No conversion takes them, so their row is a bad row. */
public final class MalformedText implements Serializable {
    private static final long serialVersionUID = 1L;
    /** A stray byte is escaped as the lone surrogate this far above it, which decoded text never has. */
    private static final int ESCAPE = 0xDC00;

    private final byte[] bytes;

    public MalformedText(byte[] bytes) {
        this.bytes = bytes.clone();
    }

    /** The bytes as a String if they are UTF-8, and else as malformed text. */
    public static Object decode(byte[] bytes) {
        String text = new String(bytes, StandardCharsets.UTF_8);
        return !isSuspect(text) || Arrays.equals(text.getBytes(StandardCharsets.UTF_8), bytes)
                ? text
                : new MalformedText(bytes);
    }

    /** Whether the text has the character that decoders put in place of malformed bytes. */
    public static boolean isSuspect(String text) {
        return text.indexOf('\uFFFD') >= 0;
    }

    /** The malformed text that {@link #escaped} made this of; empty for ordinary text. */
    public static Optional<MalformedText> unescape(String text) {
        if (text.codePoints().noneMatch(MalformedText::isEscape)) {
            return Optional.empty();
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        text.codePoints()
                .forEach(point -> bytes.writeBytes(
                        isEscape(point)
                                ? new byte[] {(byte) point}
                                : Character.toString(point).getBytes(StandardCharsets.UTF_8)));
        return Optional.of(new MalformedText(bytes.toByteArray()));
    }

    public static BadValueException refusal() {
        return new BadValueException("the text has bytes that are not UTF-8: correct it in the source");
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    /** Text that keeps every byte, and that differs from all well-formed text. */
    public String escaped() {
        StringBuilder text = new StringBuilder();
        for (byte next : bytes) {
            // Every byte beyond ASCII, so that well-formed stretches need no telling apart.
            text.append((char) (next >= 0 ? next : ESCAPE + (next & 0xFF)));
        }
        return text.toString();
    }

    private static boolean isEscape(int point) {
        return point >= ESCAPE + 0x80 && point <= ESCAPE + 0xFF;
    }

    /** Keeps Jackson from writing this as an ordinary object. */
    @JsonValue
    @SuppressWarnings("DoNotCallSuggester")
    public String refuseJson() {
        throw refusal();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MalformedText malformed && Arrays.equals(malformed.bytes, bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
        return "not UTF-8: 0x" + HexFormat.of().formatHex(bytes);
    }
}
