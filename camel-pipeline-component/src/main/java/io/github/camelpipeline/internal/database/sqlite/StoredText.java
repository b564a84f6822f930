package io.github.camelpipeline.internal.database.sqlite;

import com.fasterxml.jackson.annotation.JsonValue;
import java.io.Serializable;

/**
 * Text that its column's type would not give back as it is. SQLite stores it again unchanged, whereas it converts or
 * refuses a String; to everything else it is just text.
 */
public record StoredText(String text) implements CharSequence, Serializable {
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
        return text.substring(start, end);
    }

    @JsonValue
    @Override
    public String toString() {
        return text;
    }
}
