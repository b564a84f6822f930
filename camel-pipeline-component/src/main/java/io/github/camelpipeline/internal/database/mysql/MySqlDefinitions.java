package io.github.camelpipeline.internal.database.mysql;

import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Definitions;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.ValueType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;

/** Chooses types within InnoDB's limits on the size of a key and of a row. */
final class MySqlDefinitions extends Definitions {
    static final int MOST_DIGITS = 65;
    static final int MOST_DECIMALS = 30;

    private static final int KEY_BYTES = 3072;
    private static final int ROW_BYTES = 65_000;
    /** The part of a row that must fit its page, which holds every column of up to 255 bytes. */
    private static final int PAGE_BYTES = 8000;
    /** The most that a column takes if it is not a string, or is stored off the page. */
    private static final int FIXED_BYTES = 40;

    private final String collation;

    MySqlDefinitions(Catalog catalog, String collation) {
        super(catalog);
        this.collation = collation;
    }

    @Override
    public String createTable(Connection connection, String name, Table model, boolean sameProduct)
            throws SQLException {
        Map<String, TableColumn> columns = new LinkedHashMap<>();
        model.columns().forEach(column -> columns.put(column.name(), column));
        model.uniqueKeys().forEach(key -> fitKey(columns, key, sameProduct));
        fitRow(columns, model, sameProduct);
        if (sameProduct && stampsUpdates(connection)) {
            columns.replaceAll((unused, column) -> withoutStamp(column));
        }
        Table fitted = new Table(
                model.name(),
                model.sql(),
                false,
                List.copyOf(columns.values()),
                model.primaryKey(),
                model.uniqueKeys());
        return super.createTable(connection, name, fitted, sameProduct)
                + " ENGINE=InnoDB ROW_FORMAT=DYNAMIC CHARACTER SET utf8mb4 COLLATE " + collation;
    }

    @Override
    protected String type(TableColumn column, boolean key, boolean sameProduct) {
        if (keepsType(column, sameProduct)) {
            // Without explicit_defaults_for_timestamp, a TIMESTAMP is NOT NULL unless it says otherwise.
            return column.typeName() + (column.nullable() && MySqlCatalog.is(column, "timestamp") ? " NULL" : "");
        }
        int size = column.size();
        int scale = column.scale();
        return switch (column.type()) {
            case BOOLEAN -> "BOOLEAN";
            case INTEGER -> "INT";
            case LONG -> "BIGINT";
            case BIG_INTEGER -> "DECIMAL(" + MOST_DIGITS + ")";
            case DECIMAL ->
                size == 0 || scale < 0 || scale > MOST_DECIMALS
                        ? "DECIMAL(" + MOST_DIGITS + ", " + MOST_DECIMALS + ")"
                        : "DECIMAL(" + Math.min(Math.max(size, scale), MOST_DIGITS) + ", " + scale + ")";
            case FLOAT -> "FLOAT";
            case DOUBLE -> "DOUBLE";
            // The JSON type would refuse deeply nested documents.
            case TEXT, JSON -> size == 0 ? "LONGTEXT" : "VARCHAR(" + size + ")";
            case BINARY -> size == 0 ? "LONGBLOB" : "VARBINARY(" + size + ")";
            case DATE -> "DATE";
            case TIME -> "TIME(6)";
            case OFFSET_TIME -> "VARCHAR(32) CHARACTER SET ascii";
            // TIMESTAMP spans too few years, so an instant is kept as its wall clock in UTC.
            case DATE_TIME, OFFSET_DATE_TIME -> "DATETIME(6)";
            // MariaDB's UUID type refuses some bit patterns.
            case UUID -> "CHAR(36) CHARACTER SET ascii";
            case OTHER -> throw noType(column);
        };
    }

    @Override
    public TableColumn asCreated(TableColumn model) {
        int scale = model.scale();
        return switch (model.type()) {
            case DECIMAL ->
                model.size() == 0 || scale < 0 || scale > MOST_DECIMALS
                        ? model.typed(ValueType.DECIMAL, "", MOST_DIGITS, MOST_DECIMALS)
                        : model.typed(
                                ValueType.DECIMAL, "", Math.min(Math.max(model.size(), scale), MOST_DIGITS), scale);
            case TIME -> model.typed(ValueType.TIME, "", 0, 6);
            case DATE_TIME, OFFSET_DATE_TIME -> model.typed(ValueType.DATE_TIME, "", 0, 6);
            case OFFSET_TIME -> model.typed(ValueType.TEXT, "", 0, -1);
            default -> super.asCreated(model);
        };
    }

    /** Whether the server would add ON UPDATE CURRENT_TIMESTAMP to a TIMESTAMP NOT NULL that has no default. */
    private static boolean stampsUpdates(Connection connection) throws SQLException {
        return !Statements.query(connection, "SELECT @@explicit_defaults_for_timestamp", row -> row.getBoolean(1))
                .get(0);
    }

    private static TableColumn withoutStamp(TableColumn column) {
        if (column.nullable() || !MySqlCatalog.is(column, "timestamp")) {
            return column;
        }
        String now = " DEFAULT CURRENT_TIMESTAMP(" + Math.max(column.scale(), 0) + ")";
        return column.typed(column.type(), column.typeName() + now, column.size(), column.scale());
    }

    /** Only our catalog's lower-case names are whole definitions; a driver's name for a type lacks the length. */
    private static boolean keepsType(TableColumn column, boolean sameProduct) {
        return sameProduct
                && !column.typeName().isEmpty()
                && Character.isLowerCase(column.typeName().charAt(0));
    }

    /** Shares an index entry out among its strings, the shortest first. */
    private static void fitKey(Map<String, TableColumn> columns, List<String> key, boolean sameProduct) {
        List<TableColumn> strings = key.stream()
                .map(columns::get)
                .filter(MySqlDefinitions::isString)
                .sorted(Comparator.comparingLong(MySqlDefinitions::bytes))
                .toList();
        long left = KEY_BYTES - (long) FIXED_BYTES * (key.size() - strings.size());
        for (int place = 0; place < strings.size(); place++) {
            TableColumn column = strings.get(place);
            long share = Math.min(bytes(column), left / (strings.size() - place));
            boolean large = column.typeName().matches("(tiny|medium|long)?(text|blob).*|json");
            if (keepsType(column, sameProduct) ? large : share < bytes(column)) {
                columns.put(column.name(), resized(column, (int) share / unit(column)));
            }
            left -= share;
        }
    }

    /** Moves strings out of the row once it is full; keys have to stay. */
    private static void fitRow(Map<String, TableColumn> columns, Table model, boolean sameProduct) {
        Set<String> keys = model.uniqueKeys().stream().flatMap(List::stream).collect(Collectors.toSet());
        List<TableColumn> strings = columns.values().stream()
                .filter(column -> isString(column) && column.size() > 0 && !keepsType(column, sameProduct))
                .sorted(Comparator.comparing((TableColumn column) -> !keys.contains(column.name()))
                        .thenComparingLong(MySqlDefinitions::bytes))
                .toList();
        long row = (long) FIXED_BYTES * columns.size();
        long page = row;
        for (TableColumn column : strings) {
            long bytes = bytes(column);
            boolean key = keys.contains(column.name());
            long inPage = key || bytes <= 255 ? Math.max(bytes + 2 - FIXED_BYTES, 0) : 0;
            if (key || (row + bytes <= ROW_BYTES && (inPage == 0 || page + inPage <= PAGE_BYTES))) {
                row += bytes;
                page += inPage;
            } else {
                columns.put(column.name(), resized(column, 0));
            }
        }
    }

    private static boolean isString(TableColumn column) {
        return column.type() == ValueType.TEXT || column.type() == ValueType.JSON || column.type() == ValueType.BINARY;
    }

    private static int unit(TableColumn column) {
        return column.type() == ValueType.BINARY ? 1 : 4;
    }

    private static long bytes(TableColumn column) {
        return column.size() == 0 ? Long.MAX_VALUE : (long) column.size() * unit(column);
    }

    private static TableColumn resized(TableColumn column, int size) {
        return TableColumn.of(column.name(), column.type(), size, column.nullable());
    }
}
