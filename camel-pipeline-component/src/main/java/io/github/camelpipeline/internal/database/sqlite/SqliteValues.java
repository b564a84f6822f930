package io.github.camelpipeline.internal.database.sqlite;

import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.MalformedText;

/** SQLite's values, which a checkpoint keeps as their cells have them. */
final class SqliteValues extends Values {
    @Override
    protected SqliteMapping createMapping(TableColumn column) {
        return new SqliteMapping(column);
    }

    @Override
    public boolean enforcesSizes() {
        return false;
    }

    /** As the cell has it, since SQLite compares times as text. */
    @Override
    public String remember(Object value) {
        return value instanceof byte[] || value instanceof MalformedText
                ? super.remember(value)
                : Cells.of(value).toString();
    }

    @Override
    public Object restore(TableColumn column, String text) {
        return ((SqliteMapping) mapping(column)).restore(text);
    }
}
