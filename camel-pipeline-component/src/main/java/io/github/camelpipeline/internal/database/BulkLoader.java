package io.github.camelpipeline.internal.database;

import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.Rows;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** Inserts rows into one table by its database's fastest path that stores exactly what a plain INSERT would. */
@FunctionalInterface
public interface BulkLoader {
    /**
     * Inserts all rows, in order, in the connection's open transaction. After a failure the caller rolls back, to a
     * savepoint or wholly, and may go on using the connection. Several threads may call this at once.
     *
     * @param columns the table's columns that get a value, one for each column of the rows; may be empty
     * @param rows values that are null or came from {@link ColumnMapping#convert}; none is absent
     * @param timeoutSeconds the longest that one statement may take; 0 for no limit
     * @return how many rows the database says it has stored; all of them if it does not say
     */
    int insert(Connection connection, List<TableColumn> columns, Rows rows, int timeoutSeconds) throws SQLException;

    /** The same, with work that runs first if the load comes to a statement that may lock the whole table. */
    default int insert(
            Connection connection, List<TableColumn> columns, Rows rows, int timeoutSeconds, Runnable beforeTableLock)
            throws SQLException {
        return insert(connection, columns, rows, timeoutSeconds);
    }
}
