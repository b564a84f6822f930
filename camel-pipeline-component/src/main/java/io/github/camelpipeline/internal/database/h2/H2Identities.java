package io.github.camelpipeline.internal.database.h2;

import io.github.camelpipeline.internal.database.Identities;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.OptionalLong;

/** Restarts an identity column, which H2 does not move past the ids it is given. */
final class H2Identities implements Identities {
    private final Catalog catalog;

    H2Identities(Catalog catalog) {
        this.catalog = catalog;
    }

    @Override
    public void advance(Connection connection, Table table, TableColumn column, long highest) throws SQLException {
        OptionalLong next = next(connection, table, column, highest);
        if (next.isPresent()) {
            try (Statement alter = connection.createStatement()) {
                alter.execute("ALTER TABLE " + table.sql() + " ALTER COLUMN " + catalog.quote(column.name())
                        + " RESTART WITH " + next.getAsLong());
            }
        }
    }

    /** The counter's first value above the highest id; empty if it is there already, counts down or ends sooner. */
    private static OptionalLong next(Connection connection, Table table, TableColumn column, long highest)
            throws SQLException {
        String list = "COLUMN_NAME, IDENTITY_INCREMENT, IDENTITY_MAXIMUM, IDENTITY_BASE";
        try (PreparedStatement select = H2Catalog.about(connection, list, "COLUMNS", table.name());
                ResultSet found = select.executeQuery()) {
            while (found.next()) {
                long step = found.getLong(2);
                long last = found.getLong(3);
                long base = found.getLong(4);
                if (!found.wasNull() && found.getString(1).equals(column.name()) && step > 0 && base <= highest) {
                    long reached = highest - Long.remainderUnsigned(highest - base, step);
                    return reached <= last - step ? OptionalLong.of(reached + step) : OptionalLong.empty();
                }
            }
        }
        return OptionalLong.empty();
    }

    @Override
    public boolean commits() {
        return true;
    }
}
