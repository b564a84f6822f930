package io.github.camelpipeline.internal.write;

/** How many rows of a table were inserted, updated and deleted. */
public record Counts(int inserted, int updated, int deleted) {
    public static final Counts NONE = new Counts(0, 0, 0);

    public Counts plus(Counts other) {
        return new Counts(inserted + other.inserted, updated + other.updated, deleted + other.deleted);
    }
}
