package io.github.camelpipeline.internal.database.keyed;

import io.github.camelpipeline.internal.database.Staging;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.Rows;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds, updates and deletes rows by key. Each batch has converted values, none absent, and no key twice. */
public interface KeyedAccess {
    /** The count of an update or delete whose driver tells none, as MariaDB's does with useBulkStmts. */
    int UNTOLD = -1;

    /** Whether the database, with its collations and rounding, takes these keys to be all different. May say no if unsure. */
    boolean areDistinct(Connection connection, Rows keys) throws SQLException;

    /**
     * The wanted values of each row that exists, by its place among the keys.
     *
     * @param locking nothing, {@link Staging#latest} or {@link Staging#holding}
     */
    Map<Integer, List<@Nullable Object>> find(
            Connection connection, Rows keys, List<TableColumn> wanted, String locking) throws SQLException;

    /** Sets some of the rows' columns, and returns the number of rows changed. */
    int update(Connection connection, List<TableColumn> columns, Rows rows, List<TableColumn> set) throws SQLException;

    int delete(Connection connection, List<TableColumn> columns, Rows rows) throws SQLException;
}
