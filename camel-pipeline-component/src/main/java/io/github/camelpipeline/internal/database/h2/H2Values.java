package io.github.camelpipeline.internal.database.h2;

import io.github.camelpipeline.internal.database.ColumnMapping;
import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.ValueType;
import java.sql.Types;
import java.util.Optional;

/** Chooses the mapping for each of H2's types. */
final class H2Values extends Values {
    private final boolean emptyIsNull;

    /** With {@code emptyIsNull}, the database's MODE makes NULL of an empty string. */
    H2Values(boolean emptyIsNull) {
        this.emptyIsNull = emptyIsNull;
    }

    @Override
    protected ColumnMapping createMapping(TableColumn column) {
        Optional<String> element = H2Types.element(column.typeName());
        if (element.isPresent()) {
            String name = element.get();
            ValueType type = H2Types.valueType(name);
            TableColumn each = new TableColumn(
                    column.name(), type, Types.OTHER, name, 0, elementScale(name, type), true, column.fill());
            return new ArrayMapping(column, each, createMapping(each));
        }
        return switch (H2Types.firstWord(column.typeName())) {
            case "TINYINT" -> new H2Mappings.Small(column, Byte.MAX_VALUE);
            case "SMALLINT" -> new H2Mappings.Small(column, Short.MAX_VALUE);
            case "DECFLOAT" -> new H2Mappings.DecimalFloat(column);
            case "JSON" -> new H2Mappings.JsonText(column);
            default ->
                column.type() == ValueType.OTHER
                        ? new H2Mappings.Other(column)
                        : new H2Mappings.Standard(column, emptyIsNull);
        };
    }

    private static int elementScale(String typeName, ValueType type) {
        return switch (type) {
            case TIME, OFFSET_TIME -> H2Types.number(typeName, 0, 0);
            case DATE_TIME, OFFSET_DATE_TIME -> H2Types.number(typeName, 0, 6);
            default -> -1;
        };
    }
}
