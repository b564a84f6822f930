package io.github.camelpipeline.routes;

import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.connection.Pools;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.database.schema.TableName;
import io.github.camelpipeline.internal.read.query.ReadableColumns;
import io.github.camelpipeline.rows.ValueType;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The tables and views of a database, and the ways in which each can be read. */
public final class Tables implements AutoCloseable {
    /** A way to read a table. */
    public enum Mode {
        FULL,
        INCREMENTAL,
        FLAG,
        MIRROR
    }

    /** A column, with its type as the database names it and as rows carry it. */
    public record Field(String name, String typeName, ValueType type, boolean nullable) {}

    /**
     * A table or view.
     *
     * @param key what a reader identifies rows by, unless keyColumns is set; empty if there is nothing
     * @param parents the tables that its foreign keys point to
     * @param modes the modes that it allows as it is, each with the columns that could serve
     */
    public record Entry(
            String name,
            boolean view,
            List<Field> columns,
            List<String> key,
            List<String> primaryKey,
            List<List<String>> uniqueKeys,
            List<String> parents,
            Map<Mode, List<String>> modes) {}

    private static final Pattern OWN = Pattern.compile("(?i)pipeline_(checkpoint(_row)?|dead_letter|file)");

    private final Pools pools = new Pools();
    private final Database database;

    /** The tables of the database at this JDBC URL. */
    public Tables(String url) {
        this.database = pools.database(new DatabaseUrl(url).requireExisting().url(), null, null);
    }

    /** The tables and views of the default schema, by name. */
    public List<Entry> list() throws SQLException {
        List<Entry> entries = new ArrayList<>();
        for (Catalog.Listed listed : listed(database)) {
            entries.add(get(written(listed)));
        }
        return entries;
    }

    /** The table or view with this name, which may be qualified and quoted. */
    public Entry get(String name) throws SQLException {
        Catalog catalog = database.dialect().catalog();
        Table table = database.call(connection -> catalog.require(connection, name));
        List<String> key = names(ReadableColumns.keyOf(table).stream());
        List<String> cursors = names(table.columns().stream().filter(ReadableColumns::canBeCursor));
        List<String> flags = names(table.columns().stream().filter(ReadableColumns::canBeFlag));
        Map<Mode, List<String>> modes = new TreeMap<>(Map.of(Mode.FULL, List.of()));
        if (!cursors.isEmpty()) {
            modes.put(Mode.INCREMENTAL, cursors);
        }
        if (!key.isEmpty() && !flags.isEmpty()) {
            modes.put(Mode.FLAG, flags);
        }
        if (!key.isEmpty()) {
            modes.put(Mode.MIRROR, key);
        }
        return new Entry(
                table.name().name(),
                table.view(),
                table.columns().stream()
                        .map(column -> new Field(column.name(), column.typeName(), column.type(), column.nullable()))
                        .toList(),
                key,
                table.primaryKey(),
                table.uniqueKeys(),
                parents(database, table).stream().map(TableName::name).toList(),
                Collections.unmodifiableMap(modes));
    }

    private static List<String> names(Stream<TableColumn> columns) {
        return columns.map(TableColumn::name).toList();
    }

    /** The names of the tables that hold a user's rows, each row once. */
    static List<String> baseTables(Database database) throws SQLException {
        Set<String> partitions = database.call(Tables::partitions);
        return listed(database).stream()
                .filter(table -> !table.view()
                        && !OWN.matcher(table.name().name()).matches()
                        && !partitions.contains(table.name().name()))
                .map(Tables::written)
                .toList();
    }

    /** PostgreSQL lists partitions as tables, although their rows are read through the partitioned one. */
    private static Set<String> partitions(Connection connection) throws SQLException {
        Set<String> names = new HashSet<>();
        if (connection.getMetaData().getDatabaseProductName().equals("PostgreSQL")) {
            try (Statement statement = connection.createStatement();
                    ResultSet found = statement.executeQuery(
                            "SELECT relname FROM pg_class WHERE relispartition AND pg_table_is_visible(oid)")) {
                while (found.next()) {
                    names.add(found.getString(1));
                }
            }
        }
        return names;
    }

    private static List<Catalog.Listed> listed(Database database) throws SQLException {
        Catalog catalog = database.dialect().catalog();
        return database.call(connection -> {
            List<String> path = catalog.searchPath(connection);
            return path.isEmpty()
                    ? List.of()
                    : catalog.list(connection, path.get(0)).stream()
                            .sorted(Comparator.comparing(table -> table.name().name()))
                            .toList();
        });
    }

    /** The name as a user would write it. */
    private static String written(Catalog.Listed table) {
        String name = table.name().name();
        return name.matches("\\w+") ? name : '"' + name.replace("\"", "\"\"") + '"';
    }

    static List<TableName> parents(Database database, Table table) throws SQLException {
        TableName name = table.name();
        return table.view()
                ? List.of()
                : database.call(connection -> {
                    Set<TableName> parents = new LinkedHashSet<>();
                    try (ResultSet keys =
                            connection.getMetaData().getImportedKeys(name.catalog(), name.schema(), name.name())) {
                        while (keys.next()) {
                            parents.add(new TableName(
                                    keys.getString("PKTABLE_CAT"),
                                    keys.getString("PKTABLE_SCHEM"),
                                    keys.getString("PKTABLE_NAME")));
                        }
                    } catch (SQLFeatureNotSupportedException e) {
                        return List.of();
                    }
                    return List.copyOf(parents);
                });
    }

    @Override
    public void close() {
        pools.close();
    }
}
