package io.github.camelpipeline.internal.database;

import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.sql.Connection;
import java.sql.SQLException;

/** Keeps the ids that a database generates clear of those that a writer supplied. */
public interface Identities {
    /** For databases that move their counter by themselves, and those whose counter we cannot reach. */
    Identities UNMANAGED = (connection, table, column, highest) -> {};

    /** Makes the column's next generated value greater than {@code highest}, and never lowers it. */
    void advance(Connection connection, Table table, TableColumn column, long highest) throws SQLException;

    /** Whether {@link #advance} would commit an open transaction, and so must wait until that has ended. */
    default boolean commits() {
        return false;
    }
}
