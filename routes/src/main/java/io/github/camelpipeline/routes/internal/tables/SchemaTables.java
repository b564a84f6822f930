package io.github.camelpipeline.routes.internal.tables;

import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableName;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds the tables of a database's default schema, and the tables that their foreign keys point to. */
public final class SchemaTables {
    private static final Pattern OWN = Pattern.compile("(?i)pipeline_(checkpoint(_row)?|dead_letter|file)");

    private SchemaTables() {}

    /** The names of all tables and views, sorted, and quoted where a user would have to quote them. */
    public static List<String> tablesAndViews(Database database) throws SQLException {
        return list(database).stream().map(SchemaTables::typedName).toList();
    }

    /** As {@link #tablesAndViews}, without views, partitions and this project's own tables, so that no row is in two. */
    public static List<String> baseTables(Database database) throws SQLException {
        Set<String> partitions = database.call(SchemaTables::partitions);
        return list(database).stream()
                .filter(table -> !table.view()
                        && !OWN.matcher(table.name().name()).matches()
                        && !partitions.contains(table.name().name()))
                .map(SchemaTables::typedName)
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

    private static List<Catalog.Listed> list(Database database) throws SQLException {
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
    private static String typedName(Catalog.Listed table) {
        String name = table.name().name();
        return name.matches("\\w+") ? name : '"' + name.replace("\"", "\"\"") + '"';
    }

    /** The tables that the foreign keys of this table point to. */
    public static List<TableName> parents(Database database, Table table) throws SQLException {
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
}
