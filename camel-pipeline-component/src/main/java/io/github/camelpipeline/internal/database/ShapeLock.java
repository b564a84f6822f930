package io.github.camelpipeline.internal.database;

import java.sql.Connection;
import java.sql.SQLException;

/**
 * Keeps others from changing a table's columns until the transaction ends, and tells what the columns are. It is for a
 * database whose bulk load would take the bytes of one type for those of another.
 */
public interface ShapeLock {
    /** A savepoint that was set after the lock, so that going back to it keeps the lock. */
    record Marked(Transactions.Mark mark, String shape) {}

    /** Takes the lock, and returns what {@code Catalog.shape} would. */
    String take(Connection connection) throws SQLException;

    /** The same, and sets a savepoint in the same round trip. */
    Marked takeAndMark(Connection connection, String label) throws SQLException;
}
