package io.github.camelpipeline.internal.database.schema;

import org.jspecify.annotations.Nullable;

/** The name of a table or view, spelled as its database does. */
public record TableName(@Nullable String catalog, @Nullable String schema, String name) {
    @Override
    public String toString() {
        return schema == null ? name : schema + "." + name;
    }
}
