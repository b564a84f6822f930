package io.github.camelpipeline.internal.database.sqlite;

import com.fasterxml.jackson.annotation.JsonValue;
import org.jspecify.annotations.Nullable;

/** A number that does not fit its column's type. SQLite stores it again unchanged, as it does {@link StoredText}. */
public final class StoredNumber extends Number {
    private static final long serialVersionUID = 1L;

    private final Number number;

    StoredNumber(Number number) {
        this.number = number;
    }

    /** The Long or Double in the cell. */
    @JsonValue
    public Number number() {
        return number;
    }

    @Override
    public int intValue() {
        return number.intValue();
    }

    @Override
    public long longValue() {
        return number.longValue();
    }

    @Override
    public float floatValue() {
        return number.floatValue();
    }

    @Override
    public double doubleValue() {
        return number.doubleValue();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StoredNumber stored && stored.number.equals(number);
    }

    @Override
    public int hashCode() {
        return number.hashCode();
    }

    @Override
    public String toString() {
        return number.toString();
    }
}
