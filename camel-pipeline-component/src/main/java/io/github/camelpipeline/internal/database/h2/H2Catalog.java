package io.github.camelpipeline.internal.database.h2;

import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.database.schema.TableName;
import io.github.camelpipeline.rows.ValueType;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;

/** Gives each column its whole type as its type name, such as {@code NUMERIC(5, 2) ARRAY[3]}. */
final class H2Catalog extends Catalog {
    /** The length of a text or binary type that declares none. */
    static final int LONGEST = 1_000_000_000;

    /** Stands for the keyword _ROWID_, which in quotes would name an ordinary column. */
    static final String ROW_ID = "(H2 row id)";

    H2Catalog() {
        super("\"");
    }

    @Override
    public String quote(String identifier) {
        return identifier.equals(ROW_ID) ? "_ROWID_" : super.quote(identifier);
    }

    @Override
    protected List<TableColumn> columns(Connection connection, TableName table) throws SQLException {
        Map<String, String> types = new HashMap<>();
        try (PreparedStatement select = about(
                        connection,
                        "COLUMN_NAME, DATA_TYPE_SQL(TABLE_SCHEMA, TABLE_NAME, 'TABLE', DTD_IDENTIFIER)",
                        "COLUMNS",
                        table);
                ResultSet found = select.executeQuery()) {
            while (found.next()) {
                types.put(found.getString(1), found.getString(2));
            }
        }
        return super.columns(connection, table).stream()
                .map(column -> typed(column, Objects.requireNonNullElse(types.get(column.name()), column.typeName())))
                .toList();
    }

    @Override
    protected TableColumn column(ResultSetMetaData result, int place) throws SQLException {
        return typed(super.column(result, place), result.getColumnTypeName(place));
    }

    private static TableColumn typed(TableColumn column, String typeName) {
        ValueType type = H2Types.valueType(typeName);
        boolean floating = typeName.startsWith("DECFLOAT");
        boolean sized = type == ValueType.TEXT || type == ValueType.BINARY || (type == ValueType.DECIMAL && !floating);
        return new TableColumn(
                column.name(),
                type,
                column.jdbcType(),
                typeName,
                sized && column.size() < LONGEST ? column.size() : 0,
                floating ? -1 : column.scale(),
                column.nullable(),
                column.fill());
    }

    @Override
    public Optional<String> hiddenColumns(Connection connection, Table table) throws SQLException {
        try (PreparedStatement select = about(connection, "COLUMN_NAME", "COLUMNS", table.name())) {
            List<String> hidden = Statements.all(select, row -> row.getString(1)).stream()
                    .filter(name -> table.find(name).isEmpty())
                    .toList();
            return hidden.isEmpty()
                    ? Optional.empty()
                    : Optional.of("its invisible columns " + hidden
                            + " are left out: name them in a query, or name the others in columns");
        }
    }

    @Override
    public OptionalLong estimateRows(Connection connection, Table table) throws SQLException {
        try (PreparedStatement select = about(connection, "ROW_COUNT_ESTIMATE", "TABLES", table.name());
                ResultSet found = select.executeQuery()) {
            return !table.view() && found.next() ? OptionalLong.of(found.getLong(1)) : OptionalLong.empty();
        }
    }

    /** Whether the table's rows are in another database. */
    static boolean isLinked(Connection connection, Table table) throws SQLException {
        if (table.view()) {
            return false;
        }
        try (PreparedStatement select = about(connection, "STORAGE_TYPE", "TABLES", table.name())) {
            return Statements.all(select, row -> "TABLE LINK".equals(row.getString(1)))
                    .contains(true);
        }
    }

    /** Selects what a view of the information schema says about one table. */
    static PreparedStatement about(Connection connection, String list, String view, TableName table)
            throws SQLException {
        PreparedStatement select = connection.prepareStatement(
                "SELECT " + list + " FROM INFORMATION_SCHEMA." + view + " WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ?");
        select.setString(1, table.schema());
        select.setString(2, table.name());
        return select;
    }
}
