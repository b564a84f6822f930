package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Definitions;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.time.temporal.TemporalAccessor;
import java.util.UUID;

/** PostgreSQL's types for columns from any database. */
final class PostgresDefinitions extends Definitions {
    private static final int LONGEST_VARCHAR = 10_485_760;
    private static final int MOST_DECLARED_DIGITS = 1000;

    PostgresDefinitions(Catalog catalog) {
        super(catalog);
    }

    @Override
    protected String type(TableColumn column, boolean key, boolean sameProduct) {
        if (sameProduct && !column.typeName().isEmpty()) {
            return column.typeName();
        }
        int size = column.size();
        int scale = column.scale();
        return switch (column.type()) {
            case BOOLEAN -> "boolean";
            case INTEGER -> "integer";
            case LONG -> "bigint";
            case BIG_INTEGER -> size == 0 ? "numeric" : numeric(Math.max(size, 20), 0);
            case DECIMAL -> size == 0 || scale < 0 ? "numeric" : numeric(Math.max(size, scale), scale);
            case FLOAT -> "real";
            case DOUBLE -> "double precision";
            case TEXT -> size == 0 || size > LONGEST_VARCHAR ? "text" : "varchar(" + size + ")";
            // jsonb would drop repeated keys and refuse some escapes; json has no index.
            case JSON -> key ? "text" : "json";
            case BINARY -> "bytea";
            case DATE -> "date";
            case TIME -> "time" + fraction(column);
            case OFFSET_TIME -> "timetz" + fraction(column);
            case DATE_TIME -> "timestamp" + fraction(column);
            case OFFSET_DATE_TIME -> "timestamptz" + fraction(column);
            case UUID -> "uuid";
            case OTHER -> throw noType(column);
        };
    }

    @Override
    public TableColumn asCreated(TableColumn model) {
        boolean time = TemporalAccessor.class.isAssignableFrom(model.type().javaType());
        return time && (model.scale() < 0 || model.scale() > 6)
                ? model.typed(model.type(), "", 0, 6)
                : super.asCreated(model);
    }

    private static String numeric(int digits, int scale) {
        return digits > MOST_DECLARED_DIGITS ? "numeric" : "numeric(" + digits + ", " + scale + ")";
    }

    private static String fraction(TableColumn column) {
        if (column.scale() > 6) {
            throw noType(column);
        }
        return column.scale() < 0 ? "" : "(" + column.scale() + ")";
    }
}
