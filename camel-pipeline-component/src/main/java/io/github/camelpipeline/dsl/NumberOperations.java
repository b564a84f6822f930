package io.github.camelpipeline.dsl;

import java.math.RoundingMode;

/** The cleansing operations for numbers, in the order of their calls. */
public final class NumberOperations extends Operations {
    NumberOperations() {}

    public NumberOperations floor() {
        return add(this, "floor");
    }

    public NumberOperations ceiling() {
        return add(this, "ceiling");
    }

    public NumberOperations absoluteValue() {
        return add(this, "absoluteValue");
    }

    public NumberOperations toZeroIfNegative() {
        return add(this, "toZeroIfNegative");
    }

    public NumberOperations round(int digits) {
        return add(this, "round", digits);
    }

    public NumberOperations round(int digits, RoundingMode mode) {
        return add(this, "round", digits, mode);
    }

    public NumberOperations clamp(Number least, Number most) {
        return add(this, "clamp", least, most);
    }

    public NumberOperations min(Number least) {
        return add(this, "min", least);
    }

    public NumberOperations max(Number most) {
        return add(this, "max", most);
    }

    public NumberOperations scale(Number factor) {
        return add(this, "scale", factor);
    }

    public NumberOperations defaultIfNull(Number value) {
        return add(this, "defaultIfNull", value);
    }
}
