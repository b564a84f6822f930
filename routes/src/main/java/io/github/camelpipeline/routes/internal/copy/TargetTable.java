package io.github.camelpipeline.routes.internal.copy;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.connection.DatabaseTables;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.database.schema.TableName;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds or creates the table that a copy writes to. */
final class TargetTable {
    private final Database database;
    private final DatabaseTables tables;
    private final String name;

    TargetTable(Database database, String name) {
        this.database = database;
        this.tables = new DatabaseTables(database);
        this.name = name;
    }

    /** Creates it with these columns of a table, or all if none are named, unless it exists. */
    void createLike(Database source, Table table, List<String> columns, @Nullable String filter) throws SQLException {
        if (find().isPresent()) {
            return;
        }
        DatabaseTables sourceTables = new DatabaseTables(source);
        Table wanted = narrowed(table, columns);
        boolean sameProduct = product(source).equals(product(database));
        create(
                sameProduct ? sourceTables.modelOf(wanted) : sourceTables.modelFor(database, wanted, filter),
                sameProduct);
    }

    /** Returns false if another copy was quicker. */
    boolean create(Table model, boolean sameProduct) throws SQLException {
        try {
            tables.create(name, model, sameProduct);
            return true;
        } catch (SQLException e) {
            if (find().isEmpty()) {
                throw new SQLException("Cannot create table " + name + ": " + e.getMessage(), e.getSQLState(), e);
            }
            return false;
        }
    }

    /** A row in it would be another copy's. */
    void dropIfEmpty() throws SQLException {
        Optional<Table> table = find();
        if (table.isPresent()) {
            tables.dropIfEmpty(table.get());
        }
    }

    /** The same name for every spelling. It names the checkpoint, and a second one for the table would double its rows. */
    String canonicalName() throws SQLException {
        Optional<Table> table = find();
        if (table.isEmpty()) {
            throw new SetupException("The target has no table " + name
                    + ", or this user may not see it: correct --to-table, or add --create" + tables.hint(name));
        }
        TableName found = table.get().name();
        return tables.isFoundUnqualified(found) ? found.name() : found.toString();
    }

    Optional<Table> find() throws SQLException {
        return tables.find(name);
    }

    private static String product(Database of) throws SQLException {
        return of.call(connection -> connection.getMetaData().getDatabaseProductName());
    }

    /** The table with only the wanted columns, and only the keys whose columns are all among them. */
    private static Table narrowed(Table table, List<String> wanted) {
        if (wanted.isEmpty()) {
            return table;
        }
        List<TableColumn> columns =
                table.require(wanted, "columns").stream().distinct().toList();
        Set<String> kept = columns.stream().map(TableColumn::name).collect(Collectors.toSet());
        return new Table(
                table.name(),
                table.sql(),
                table.view(),
                columns,
                kept.containsAll(table.primaryKey()) ? table.primaryKey() : List.of(),
                table.uniqueKeys().stream().filter(kept::containsAll).toList());
    }
}
