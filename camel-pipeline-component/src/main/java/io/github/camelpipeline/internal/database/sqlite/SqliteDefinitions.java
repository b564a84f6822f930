package io.github.camelpipeline.internal.database.sqlite;

import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Definitions;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.sql.Types;
import java.util.UUID;

/** Declared types under which SQLite changes no value, and which read back as the same type where there is one. */
final class SqliteDefinitions extends Definitions {
    private static final int LONG_DIGITS = 18;

    SqliteDefinitions(Catalog catalog) {
        super(catalog);
    }

    @Override
    protected String type(TableColumn column, boolean key, boolean sameProduct) {
        if (sameProduct && column.jdbcType() != Types.OTHER) {
            // Outside a STRICT table, ANY would turn text into numbers.
            return column.typeName().equalsIgnoreCase("ANY") ? "" : column.typeName();
        }
        int size = column.size();
        int scale = column.scale();
        return switch (column.type()) {
            case BOOLEAN -> "BOOLEAN";
            case INTEGER, LONG -> "INTEGER";
            case DECIMAL ->
                size > 0 && scale >= 0 && size <= (scale == 0 ? LONG_DIGITS : Cells.EXACT_DIGITS)
                        ? "NUMERIC(" + size + ", " + scale + ")"
                        : "TEXT";
            case FLOAT, DOUBLE -> "REAL";
            case TEXT -> size == 0 ? "TEXT" : "VARCHAR(" + size + ")";
            case BIG_INTEGER, OTHER -> "TEXT";
            // The second word keeps a document that is one number from becoming a double.
            case JSON -> "JSON TEXT";
            case BINARY -> "BLOB";
            case DATE -> "DATE";
            case TIME -> "TIME";
            case OFFSET_TIME -> "TIMETZ";
            case DATE_TIME -> "DATETIME";
            case OFFSET_DATE_TIME -> "TIMESTAMPTZ";
            case UUID -> "UUID";
        };
    }

    @Override
    public TableColumn asCreated(TableColumn model) {
        return SqliteTypes.column(model.name(), type(model, false, false), model.nullable(), model.fill());
    }
}
