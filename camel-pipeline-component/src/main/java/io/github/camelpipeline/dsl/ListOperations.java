package io.github.camelpipeline.dsl;

/** The cleansing operations for lists, in the order of their calls. */
public final class ListOperations extends Operations {
    ListOperations() {}

    public ListOperations removeNulls() {
        return add(this, "removeNulls");
    }

    public ListOperations removeDuplicates() {
        return add(this, "removeDuplicates");
    }

    public ListOperations removeEmpty() {
        return add(this, "removeEmpty");
    }

    public ListOperations removeWhitespace() {
        return add(this, "removeWhitespace");
    }

    public ListOperations sort() {
        return add(this, "sort");
    }

    public ListOperations reverse() {
        return add(this, "reverse");
    }

    public ListOperations take(int count) {
        return add(this, "take", count);
    }

    public ListOperations skip(int count) {
        return add(this, "skip", count);
    }
}
