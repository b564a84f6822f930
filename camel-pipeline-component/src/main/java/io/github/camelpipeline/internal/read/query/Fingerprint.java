package io.github.camelpipeline.internal.read.query;

import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.rows.Rows;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/** The first 128 bits of a SHA-256. Stored hashes depend on how these are made, so that must never change. */
public record Fingerprint(long high, long low) {
    public static Fingerprint ofKey(List<String> key) {
        StringBuilder text = new StringBuilder();
        key.forEach(part -> text.append(part.length()).append(':').append(part));
        return of(text);
    }

    /** Never 0, which stands for a row whose state is not known. */
    public static long ofRow(Rows rows, int row) {
        StringBuilder text = new StringBuilder(256);
        for (int column = 0; column < rows.columns().size(); column++) {
            Object value = rows.value(row, column);
            text.append(rows.columns().get(column).name());
            if (value == null) {
                text.append('-');
            } else {
                String part = value.getClass().isArray() ? Conversions.toText(value) : value.toString();
                text.append('=').append(part.length()).append(':').append(part);
            }
        }
        return of(text).high() | 1;
    }

    public static Fingerprint parse(String hex) {
        return new Fingerprint(HexFormat.fromHexDigitsToLong(hex, 0, 16), HexFormat.fromHexDigitsToLong(hex, 16, 32));
    }

    public String hex() {
        return HexFormat.of().toHexDigits(high) + HexFormat.of().toHexDigits(low);
    }

    /** Enough to notice a change. */
    public String brief() {
        return HexFormat.of().toHexDigits(high);
    }

    private static Fingerprint of(StringBuilder text) {
        try {
            ByteBuffer digest = ByteBuffer.wrap(
                    MessageDigest.getInstance("SHA-256").digest(text.toString().getBytes(StandardCharsets.UTF_8)));
            return new Fingerprint(digest.getLong(), digest.getLong());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JVM has SHA-256", e);
        }
    }
}
