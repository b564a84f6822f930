package io.github.camelpipeline.internal.read.query;

import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.ValueType;
import java.util.List;
import java.util.Locale;
import java.util.UUID;

/** What a table's keys and columns let a reader do with it. */
public final class ReadableColumns {
    private ReadableColumns() {}

    /** Whether a column's values sort and compare alike, and survive as text in a checkpoint. */
    public static boolean canBeCursor(TableColumn column) {
        String type = column.typeName().toLowerCase(Locale.ROOT);
        return switch (column.type()) {
            case INTEGER, LONG, BIG_INTEGER, DOUBLE, UUID, DECIMAL, DATE, DATE_TIME, OFFSET_DATE_TIME, BINARY -> true;
            case TEXT ->
                (type.contains("char") || type.contains("text")) && !type.startsWith("enum") && !type.startsWith("set");
            default -> false;
        };
    }

    public static boolean canBeFlag(TableColumn column) {
        return column.nullable()
                && column.fill() != TableColumn.Fill.COMPUTED
                && (column.type() == ValueType.DATE_TIME || column.type() == ValueType.OFFSET_DATE_TIME);
    }

    /** The primary key, or else a unique key without NULLs; empty if there is neither. */
    public static List<TableColumn> keyOf(Table table) {
        return table.uniqueKeys().stream()
                .filter(key -> key.stream().allMatch(name -> table.find(name).isPresent()))
                .map(key -> table.require(key, "keyColumns"))
                .filter(key -> key.stream().map(TableColumn::name).toList().equals(table.primaryKey())
                        || key.stream().noneMatch(TableColumn::nullable))
                .findFirst()
                .orElse(List.of());
    }
}
