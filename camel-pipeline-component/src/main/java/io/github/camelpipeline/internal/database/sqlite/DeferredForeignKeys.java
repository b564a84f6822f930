package io.github.camelpipeline.internal.database.sqlite;

import io.github.camelpipeline.internal.database.DeferredChecks;
import io.github.camelpipeline.internal.database.schema.Table;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Looks for rows that break a deferred foreign key. SQLite can only do so by reading the whole table. */
final class DeferredForeignKeys implements DeferredChecks {
    private final List<String> tables;

    private DeferredForeignKeys(List<String> tables) {
        this.tables = tables;
    }

    /** Covers the table's own keys, and those that point to it. */
    static DeferredChecks of(Connection connection, Table table) throws SQLException {
        String deferred =
                """
                SELECT name FROM sqlite_master m WHERE type = 'table' AND sql LIKE '%INITIALLY%DEFERRED%'
                AND (SELECT foreign_keys FROM pragma_foreign_keys) AND (name = ?1
                OR EXISTS (SELECT 1 FROM pragma_foreign_key_list(m.name) WHERE "table" = ?1 COLLATE NOCASE))""";
        List<String> tables = new ArrayList<>();
        try (PreparedStatement statement = connection.prepareStatement(deferred)) {
            statement.setString(1, table.name().name());
            try (ResultSet found = statement.executeQuery()) {
                while (found.next()) {
                    tables.add(found.getString(1));
                }
            }
        }
        return tables.isEmpty() ? NONE : new DeferredForeignKeys(tables);
    }

    @Override
    public void check(Connection connection) throws SQLException {
        try (PreparedStatement statement =
                connection.prepareStatement("SELECT parent FROM pragma_foreign_key_check(?) LIMIT 1")) {
            for (String table : tables) {
                statement.setString(1, table);
                try (ResultSet broken = statement.executeQuery()) {
                    if (broken.next()) {
                        throw new SQLException(
                                "FOREIGN KEY constraint failed: " + table + " to " + broken.getString(1),
                                null,
                                SqliteErrors.CONSTRAINT);
                    }
                }
            }
        }
    }
}
