package io.github.camelpipeline.internal.storage;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.database.schema.TableName;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;

/** A table that this library keeps in a user's database, and creates if it is missing. */
public final class OwnTable {
    private OwnTable() {}

    /**
     * Finds or creates the table.
     *
     * @param key how many of the first columns form the primary key
     * @param option the option that names the table
     */
    public static Table ensure(Database database, String name, List<TableColumn> columns, int key, String option)
            throws SQLException {
        Dialect dialect = database.dialect();
        return database.call(connection -> {
            Optional<Table> existing = dialect.catalog().find(connection, name);
            if (existing.isPresent()) {
                return existing.get();
            }
            List<String> primaryKey =
                    columns.subList(0, key).stream().map(TableColumn::name).toList();
            Table model =
                    new Table(new TableName(null, null, name), name, false, columns, primaryKey, List.of(primaryKey));
            String ddl = dialect.definitions().createTable(connection, name, model, false);
            try (Statement statement = connection.createStatement()) {
                statement.execute(ddl);
            } catch (SQLException e) {
                // Another process may have been quicker.
                return dialect.catalog()
                        .find(connection, name)
                        .orElseThrow(() -> new SetupException(
                                "Cannot create table " + name + " (" + e.getMessage() + "): name another in " + option
                                        + ", or have this run: " + ddl,
                                e));
            }
            return dialect.catalog().require(connection, name);
        });
    }
}
