package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.database.ShapeLock;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.Transactions;
import io.github.camelpipeline.internal.database.schema.Table;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Set;

/** Takes early the lock that COPY takes anyway. An ALTER TABLE that is under way then ends before we look. */
final class PostgresShapeLock implements ShapeLock {
    /** The table or its schema is gone, or a privilege is. The write that follows has the better message. */
    private static final Set<String> NOT_LOCKABLE = Set.of("42P01", "3F000", "42809", "42501");

    private final Table table;
    private final int timeoutSeconds;

    private PostgresShapeLock(Table table, int timeoutSeconds) {
        this.table = table;
        this.timeoutSeconds = timeoutSeconds;
    }

    /** Empty for a view, and for a user who may write to single columns only. */
    static Optional<ShapeLock> of(Connection connection, Table table, int timeoutSeconds) throws SQLException {
        String lockable =
                """
                SELECT 1 FROM pg_class WHERE oid = to_regclass(?) AND relkind IN ('r', 'p')
                AND has_table_privilege(oid, 'INSERT, UPDATE, DELETE')""";
        return Pgjdbc.PRESENT
                        && !Statements.texts(connection, lockable, table.sql()).isEmpty()
                ? Optional.of(new PostgresShapeLock(table, timeoutSeconds))
                : Optional.empty();
    }

    @Override
    public String take(Connection connection) throws SQLException {
        return shapeAfter(connection, "");
    }

    @Override
    public Marked takeAndMark(Connection connection, String label) throws SQLException {
        return new Marked(
                Transactions.markInSql(connection, label), shapeAfter(connection, "SAVEPOINT " + label + "; "));
    }

    private String shapeAfter(Connection connection, String savepoint) throws SQLException {
        String rest = "RELEASE pipeline_lock; " + savepoint + PostgresCatalog.SHAPE;
        try {
            return ask(
                    connection,
                    "SAVEPOINT pipeline_lock; LOCK ONLY " + table.sql() + " IN ROW EXCLUSIVE MODE; " + rest);
        } catch (SQLException e) {
            if (!NOT_LOCKABLE.contains(String.valueOf(e.getSQLState()))) {
                throw e;
            }
            return ask(connection, "ROLLBACK TO pipeline_lock; " + rest);
        }
    }

    private String ask(Connection connection, String sql) throws SQLException {
        return Statements.lastResult(connection, sql, timeoutSeconds, row -> row.getString(1), table.sql())
                .toString();
    }
}
