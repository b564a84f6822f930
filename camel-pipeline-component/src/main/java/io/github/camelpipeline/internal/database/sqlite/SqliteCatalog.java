package io.github.camelpipeline.internal.database.sqlite;

import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.database.schema.TableName;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Asks SQLite's pragmas, because the driver's metadata guesses at types, keys and generated columns. */
final class SqliteCatalog extends Catalog {
    private static final String MAIN = "main";
    private static final int SAMPLE = 100_000;
    private static final Pattern TOKEN =
            Pattern.compile("(?s)'[^']*'|\"[^\"]*\"|`[^`]*`|\\[[^]]*]|--[^\\n]*|/\\*.*?\\*/|[\\w$\\P{ASCII}]+");

    SqliteCatalog() {
        super("\"");
    }

    @Override
    public List<String> searchPath(Connection connection) {
        return List.of(MAIN);
    }

    @Override
    protected List<String> owner(Connection connection, String name) throws SQLException {
        return Statements.texts(
                connection, "SELECT name FROM pragma_database_list WHERE name = ? COLLATE NOCASE", name);
    }

    @Override
    public List<Listed> list(Connection connection, String owner) throws SQLException {
        List<Listed> tables = new ArrayList<>();
        String schema = owner.isEmpty() ? MAIN : owner;
        String select = "SELECT name, type FROM pragma_table_list WHERE schema = ? AND type <> 'shadow'"
                + " AND substr(name, 1, 7) <> 'sqlite_' ORDER BY name";
        for (List<String> row : rows(connection, select, schema)) {
            TableName name = new TableName(null, schema.equals(MAIN) ? null : schema, row.get(0));
            tables.add(new Listed(name, row.get(1).equals("view")));
        }
        return tables;
    }

    @Override
    protected List<TableColumn> columns(Connection connection, TableName table) throws SQLException {
        // The only primary key without an index is the one that stands for the rowid.
        boolean keyIsRowId = Statements.texts(
                        connection, "SELECT name FROM pragma_index_list(?, ?) WHERE origin = 'pk'", of(table))
                .isEmpty();
        String select = "SELECT name, type, \"notnull\", pk > 0, hidden > 1,"
                + " coalesce(upper(dflt_value), 'NULL') <> 'NULL' FROM pragma_table_xinfo(?, ?) WHERE hidden <> 1";
        List<TableColumn> columns = new ArrayList<>();
        for (List<String> row : rows(connection, select, of(table))) {
            boolean rowId = keyIsRowId && row.get(3).equals("1");
            TableColumn.Fill fill = TableColumn.Fill.NOTHING;
            if (row.get(4).equals("1")) {
                fill = TableColumn.Fill.COMPUTED;
            } else if (rowId && autoIncrements(connection, table)) {
                fill = TableColumn.Fill.IDENTITY;
            } else if (rowId || row.get(5).equals("1")) {
                fill = TableColumn.Fill.DEFAULT;
            }
            columns.add(SqliteTypes.column(
                    row.get(0), row.get(1), !rowId && row.get(2).equals("0"), fill));
        }
        return List.copyOf(columns);
    }

    @Override
    protected TableColumn column(ResultSetMetaData result, int place) throws SQLException {
        // For an expression the driver guesses NUMERIC; each cell is read as it is stored in any case.
        return SqliteTypes.column(
                result.getColumnLabel(place),
                Objects.toString(result.getColumnTypeName(place), ""),
                true,
                TableColumn.Fill.NOTHING);
    }

    /** No pragma tells. The word is reserved, so outside quotes and comments it can mean nothing else. */
    private boolean autoIncrements(Connection connection, TableName table) throws SQLException {
        return words(connection, table).contains("AUTOINCREMENT");
    }

    @Override
    public boolean replacesOnConflict(Connection connection, Table table) throws SQLException {
        return Collections.indexOfSubList(words(connection, table.name()), List.of("ON", "CONFLICT", "REPLACE")) >= 0;
    }

    /** The words of the table's definition in upper case, without its comments. Quoted text keeps its quotes. */
    private List<String> words(Connection connection, TableName table) throws SQLException {
        String select = "SELECT sql FROM " + quote(schema(table)) + ".sqlite_master WHERE type = 'table' AND name = ?";
        return Statements.texts(connection, select, table.name()).stream()
                .flatMap(sql -> TOKEN.matcher(sql).results())
                .map(token -> token.group().toUpperCase(Locale.ROOT))
                .filter(word -> !word.startsWith("--") && !word.startsWith("/*"))
                .toList();
    }

    @Override
    protected List<String> primaryKey(Connection connection, TableName table) throws SQLException {
        return Statements.texts(
                connection, "SELECT name FROM pragma_table_xinfo(?, ?) WHERE pk > 0 ORDER BY pk", of(table));
    }

    @Override
    protected List<List<String>> uniqueIndexes(Connection connection, TableName table) throws SQLException {
        List<List<String>> keys = new ArrayList<>();
        String indexes = "SELECT name FROM pragma_index_list(?, ?) WHERE \"unique\" AND NOT partial ORDER BY name";
        for (String index : Statements.texts(connection, indexes, of(table))) {
            List<List<String>> parts = rows(
                    connection,
                    "SELECT name, cid < 0 FROM pragma_index_info(?, ?) ORDER BY seqno",
                    index,
                    schema(table));
            if (parts.stream().allMatch(part -> part.get(1).equals("0"))) {
                keys.add(parts.stream().map(part -> part.get(0)).toList());
            }
        }
        return keys;
    }

    /** The rowid, under the first of its names that no column has taken. */
    Optional<TableColumn> rowId(Connection connection, Table table) throws SQLException {
        String select = "SELECT name FROM pragma_table_list(?) WHERE schema = ? AND type = 'table' AND NOT wr";
        // A query may be named like a table.
        if (table.view()
                || Statements.texts(connection, select, of(table.name())).isEmpty()) {
            return Optional.empty();
        }
        return Stream.of("rowid", "_rowid_", "oid")
                .filter(name -> table.find(name).isEmpty())
                .findFirst()
                .map(name -> SqliteTypes.column(name, "INTEGER", false, TableColumn.Fill.COMPUTED));
    }

    /** Counts the first rows, and takes the remaining rowids to be as dense as theirs. */
    @Override
    public OptionalLong estimateRows(Connection connection, Table table) throws SQLException {
        Optional<TableColumn> rowId = rowId(connection, table);
        if (rowId.isEmpty()) {
            return OptionalLong.empty();
        }
        String id = rowId.get().name();
        String select = "SELECT CAST(round(count(*) * ((SELECT max(" + id + ") FROM " + table.sql()
                + ") + 1.0 - min(id)) / (max(id) + 1.0 - min(id))) AS INTEGER), count(*) FROM (SELECT " + id
                + " AS id FROM " + table.sql() + " ORDER BY 1 LIMIT " + SAMPLE + ")";
        try (Statement statement = connection.createStatement();
                ResultSet found = statement.executeQuery(select)) {
            found.next();
            return OptionalLong.of(Math.max(found.getLong(1), found.getLong(2)));
        }
    }

    @Override
    public Table widen(Connection connection, Table table) throws SQLException {
        List<Extent> extents = table.columns().stream().map(Extent::new).toList();
        Optional<String> rowId = rowId(connection, table).map(TableColumn::name);
        // In pages where it can be, so that writers get their turn.
        String sql = "SELECT " + quote(table.columns())
                + rowId.map(id -> ", " + id + " FROM " + table.sql() + " WHERE " + id + " >= ? ORDER BY " + id
                                + " LIMIT 10000")
                        .orElse(" FROM " + table.sql());
        try (PreparedStatement select = connection.prepareStatement(sql)) {
            long from = Long.MIN_VALUE;
            for (boolean more = true; more; ) {
                more = false;
                if (rowId.isPresent()) {
                    select.setLong(1, from);
                }
                try (ResultSet found = select.executeQuery()) {
                    while (found.next()) {
                        for (int column = 0; column < extents.size(); column++) {
                            extents.get(column).include(found, column + 1);
                        }
                        if (rowId.isPresent()) {
                            from = found.getLong(extents.size() + 1) + 1;
                            more = from != Long.MIN_VALUE;
                        }
                    }
                }
            }
        }
        List<TableColumn> columns = extents.stream().map(Extent::column).toList();
        return new Table(table.name(), table.sql(), table.view(), columns, table.primaryKey(), table.uniqueKeys());
    }

    private static String schema(TableName table) {
        return Objects.requireNonNullElse(table.schema(), MAIN);
    }

    private static String[] of(TableName table) {
        return new String[] {table.name(), schema(table)};
    }

    private static List<List<String>> rows(Connection connection, String sql, String... parameters)
            throws SQLException {
        return Statements.query(connection, sql, SqliteCatalog::allColumns, parameters);
    }

    private static List<String> allColumns(ResultSet result) throws SQLException {
        List<String> row = new ArrayList<>();
        for (int place = 1; place <= result.getMetaData().getColumnCount(); place++) {
            row.add(Objects.toString(result.getString(place), ""));
        }
        return row;
    }
}
