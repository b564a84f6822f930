package io.github.camelpipeline.internal.database.sqlserver;

import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.LateCommits;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds uncommitted rows by a read that must wait for their locks, also where the database reads from snapshots. */
final class LockingReads implements LateCommits {
    private static final int LOCK_TIMEOUT = 1222;

    private final Dialect dialect;

    LockingReads(Dialect dialect) {
        this.dialect = dialect;
    }

    /** An identity is handed out before its row is locked. */
    @Override
    public Duration settleDelay() {
        return Duration.ofMillis(500);
    }

    @Override
    public boolean hasBound(TableColumn cursor) {
        return Declared.of(cursor).is("rowversion");
    }

    @Override
    public Object bound(Connection connection) throws SQLException {
        return Statements.queryInUnicode(connection, "SELECT MIN_ACTIVE_ROWVERSION()", row -> row.getBytes(1))
                .get(0);
    }

    @Override
    public Writers watch(Connection connection, Table table, TableColumn cursor, @Nullable Object after, Object upTo) {
        if (table.isQuery()) {
            return Writers.NONE;
        }
        Values values = dialect.values();
        String name = dialect.catalog().quote(cursor.name());
        // A prepared statement runs as a procedure, at whose end the server undoes the SET.
        String sql =
                "SET LOCK_TIMEOUT 1000; SELECT COUNT_BIG(*) FROM " + table.sql() + " WITH (READCOMMITTEDLOCK) WHERE "
                        + name + " <= " + values.placeholder(cursor)
                        + (after == null ? "" : " AND " + name + " > " + values.placeholder(cursor));
        return later -> {
            try (PreparedStatement statement = later.prepareStatement(sql)) {
                values.bind(statement, 1, cursor, upTo);
                if (after != null) {
                    values.bind(statement, 2, cursor, after);
                }
                try (ResultSet count = statement.executeQuery()) {
                    count.next();
                    return Optional.empty();
                }
            } catch (SQLException e) {
                if (e.getErrorCode() != LOCK_TIMEOUT) {
                    throw e;
                }
                return Optional.of("a transaction that holds locks in " + table.name());
            }
        };
    }

    @Override
    public List<String> caveats(Connection connection, Table table, TableColumn cursor) {
        return table.isQuery() && !hasBound(cursor)
                ? List.of(
                        "a query takes no lock hint, so a row that commits later than settleDelay can be missed: read a view")
                : List.of();
    }
}
