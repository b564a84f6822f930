package io.github.camelpipeline.internal.database.h2;

import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Definitions;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.util.UUID;

/** H2's types for any column. Large objects cannot be keys, and the varying types hold a billion units. */
final class H2Definitions extends Definitions {
    private static final int MOST_DIGITS = 100_000;

    private final boolean postgresMode;

    H2Definitions(Catalog catalog, boolean postgresMode) {
        super(catalog);
        this.postgresMode = postgresMode;
    }

    @Override
    protected String type(TableColumn column, boolean key, boolean sameProduct) {
        if (sameProduct && !column.typeName().isEmpty()) {
            return underOwnSettings(column.typeName());
        }
        int size = column.size();
        return switch (column.type()) {
            // H2 counts UTF-16 units, of which one character may take two.
            // Unlike CHARACTER VARYING, this name keeps its meaning under IGNORECASE.
            case TEXT -> "VARCHAR_CASESENSITIVE" + length(2L * size);
            case OTHER -> "CHARACTER VARYING";
            case BINARY -> "BINARY VARYING" + length(size);
            case DECIMAL ->
                size == 0 || size > MOST_DIGITS || column.scale() < 0 ? "DECFLOAT" : super.type(column, key, false);
            case JSON -> "JSON";
            case UUID -> "UUID";
            default -> super.type(column, key, false);
        };
    }

    @Override
    public TableColumn asCreated(TableColumn model) {
        String name = type(model, false, false);
        return name.equals("DECFLOAT") ? model.typed(model.type(), name, 0, -1) : super.asCreated(model);
    }

    /** Another H2 database's type, in words that this one's MODE and IGNORECASE neither refuse nor change. */
    private String underOwnSettings(String typeName) {
        String type = typeName.replaceFirst("^CHARACTER VARYING", "VARCHAR_CASESENSITIVE");
        return postgresMode
                ? type.replaceFirst("^TINYINT", "SMALLINT").replaceFirst("^VARCHAR_IGNORECASE", "VARCHAR_CASESENSITIVE")
                : type;
    }

    private static String length(long size) {
        return size == 0 || size >= H2Catalog.LONGEST ? "" : "(" + size + ")";
    }
}
