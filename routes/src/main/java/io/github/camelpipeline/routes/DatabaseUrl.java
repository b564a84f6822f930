package io.github.camelpipeline.routes;

import io.github.camelpipeline.routes.internal.arguments.DatabaseArgument;

/** A database as a user names it. It prints without its password. */
public final class DatabaseUrl {
    private final DatabaseArgument argument;

    public DatabaseUrl(String text) {
        argument = new DatabaseArgument(text);
    }

    public String url() {
        return argument.url();
    }

    /** Refuses a database file that is missing, since an embedded driver would create an empty one for a mistyped path. */
    public DatabaseUrl requireExisting() {
        argument.requireExisting();
        return this;
    }

    @Override
    public String toString() {
        return argument.toString();
    }
}
