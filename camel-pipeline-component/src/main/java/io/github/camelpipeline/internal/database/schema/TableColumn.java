package io.github.camelpipeline.internal.database.schema;

import io.github.camelpipeline.rows.Column;
import io.github.camelpipeline.rows.ValueType;
import java.sql.Types;

/**
 * A column as its database describes it.
 *
 * @param jdbcType a constant of {@link Types}
 * @param typeName the database's own name for the type
 * @param size the most characters, bytes or decimal digits; 0 if there is no bound or none is known
 * @param scale the digits after the point, of a number or of seconds; -1 if there is no bound or none is known
 */
public record TableColumn(
        String name, ValueType type, int jdbcType, String typeName, int size, int scale, boolean nullable, Fill fill) {

    /** What the database puts into the column when an INSERT leaves it out. */
    public enum Fill {
        NOTHING,
        DEFAULT,
        IDENTITY,
        COMPUTED
    }

    /** A column that belongs to no database yet. */
    public static TableColumn of(String name, ValueType type, int size, boolean nullable) {
        return new TableColumn(name, type, Types.OTHER, "", size, -1, nullable, Fill.NOTHING);
    }

    public TableColumn named(String other) {
        return new TableColumn(other, type, jdbcType, typeName, size, scale, nullable, fill);
    }

    /** This column with a type that belongs to no database yet. */
    public TableColumn typed(ValueType newType, String newTypeName, int newSize, int newScale) {
        return new TableColumn(name, newType, Types.OTHER, newTypeName, newSize, newScale, nullable, fill);
    }

    public Column asColumn() {
        return new Column(name, type);
    }

    /** Whether an insert must give it a value. */
    public boolean required() {
        return !nullable && fill == Fill.NOTHING;
    }
}
