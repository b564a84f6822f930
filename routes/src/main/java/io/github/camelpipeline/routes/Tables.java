package io.github.camelpipeline.routes;

import io.github.camelpipeline.internal.database.connection.DatabaseTables;
import io.github.camelpipeline.internal.database.connection.Pools;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.database.schema.TableName;
import io.github.camelpipeline.internal.read.query.ReadableColumns;
import io.github.camelpipeline.routes.internal.arguments.DatabaseArgument;
import io.github.camelpipeline.rows.ValueType;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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

    private final Pools pools = new Pools();
    private final DatabaseTables tables;

    /** The tables of the database at this JDBC URL. */
    public Tables(String url) {
        this.tables = new DatabaseTables(
                pools.database(new DatabaseArgument(url).requireExisting().url(), null, null));
    }

    /** The tables and views of the default schema, by name. */
    public List<Entry> list() throws SQLException {
        List<Entry> entries = new ArrayList<>();
        for (String name : tables.tablesAndViews()) {
            entries.add(get(name));
        }
        return entries;
    }

    /** The table or view with this name, which may be qualified and quoted. */
    public Entry get(String name) throws SQLException {
        Table table = tables.require(name);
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
                tables.parents(table).stream().map(TableName::name).toList(),
                Collections.unmodifiableMap(modes));
    }

    private static List<String> names(Stream<TableColumn> columns) {
        return columns.map(TableColumn::name).toList();
    }

    @Override
    public void close() {
        pools.close();
    }
}
