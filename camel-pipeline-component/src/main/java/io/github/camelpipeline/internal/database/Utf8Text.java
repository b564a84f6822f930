package io.github.camelpipeline.internal.database;

import io.github.camelpipeline.internal.column.EncodedColumn;
import io.github.camelpipeline.internal.column.Encoding;
import io.github.camelpipeline.internal.value.MalformedText;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Text that its database calls UTF-8, but may not have checked. Any loader of UTF-8 can take it. */
public enum Utf8Text implements Encoding {
    UNCHECKED;

    @Override
    public Object decode(byte[] bytes, int from, int length) {
        String text = new String(bytes, from, length, StandardCharsets.UTF_8);
        return MalformedText.isSuspect(text)
                ? MalformedText.decode(Arrays.copyOfRange(bytes, from, from + length))
                : text;
    }

    /** Whether a value is well-formed, has no NUL, and has at most so many characters; 0 for any number. */
    public static boolean fits(EncodedColumn values, int row, int mostCharacters) {
        byte[] bytes = values.bytes();
        int from = values.start(row);
        int length = values.length(row);
        for (int at = from; at < from + length; at++) {
            if (bytes[at] <= 0) {
                return values.value(row) instanceof String text
                        && text.indexOf(0) < 0
                        && (mostCharacters == 0 || text.length() <= mostCharacters);
            }
        }
        return mostCharacters == 0 || length <= mostCharacters;
    }
}
