package io.github.camelpipeline.internal.database.sqlserver;

import io.github.camelpipeline.internal.database.ChangeTracking;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.Catalog;
import io.github.camelpipeline.internal.database.schema.Table;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Every statement that needs SQL Server's change tracking. */
final class SqlServerTracking implements ChangeTracking {
    /** The driver's TRANSACTION_SNAPSHOT. */
    private static final int SNAPSHOT = 0x1000;

    private final Catalog catalog;

    SqlServerTracking(Catalog catalog) {
        this.catalog = catalog;
    }

    @Override
    public List<String> missingSetup(Connection connection, Table table) throws SQLException {
        List<String> missing = new ArrayList<>();
        if (none(connection, "SELECT 1 FROM sys.change_tracking_databases WHERE database_id = DB_ID()")) {
            missing.add(
                    "ALTER DATABASE CURRENT SET CHANGE_TRACKING = ON (CHANGE_RETENTION = 7 DAYS, AUTO_CLEANUP = ON)");
        }
        if (none(connection, "SELECT 1 FROM sys.databases WHERE name = DB_NAME() AND snapshot_isolation_state = 1")) {
            missing.add("ALTER DATABASE CURRENT SET ALLOW_SNAPSHOT_ISOLATION ON");
        }
        if (none(connection, "SELECT 1 FROM sys.change_tracking_tables WHERE object_id = OBJECT_ID(?)", table.sql())) {
            missing.add("ALTER TABLE " + table.sql() + " ENABLE CHANGE_TRACKING");
        } else if (none(
                connection, "SELECT 1 WHERE HAS_PERMS_BY_NAME(?, 'OBJECT', 'VIEW CHANGE TRACKING') = 1", table.sql())) {
            missing.add("GRANT VIEW CHANGE TRACKING ON " + table.sql() + " TO "
                    + catalog.quote(Statements.textsInUnicode(connection, "SELECT USER_NAME()")
                            .get(0)));
        }
        return missing;
    }

    private static boolean none(Connection connection, String sql, String... parameters) throws SQLException {
        return Statements.textsInUnicode(connection, sql, parameters).isEmpty();
    }

    @Override
    public int isolation() {
        return SNAPSHOT;
    }

    @Override
    public Optional<Versions> open(Connection connection, Table table) throws SQLException {
        // Only a statement that reads a table begins the transaction, and with it the snapshot.
        Statements.executeAll(connection, "SELECT TOP (1) 1 FROM " + table.sql(), 0);
        return Statements.<Optional<Versions>>queryInUnicode(
                        connection,
                        "SELECT CHANGE_TRACKING_MIN_VALID_VERSION(OBJECT_ID(?)), CHANGE_TRACKING_CURRENT_VERSION()",
                        row -> row.getObject(1) == null || row.getObject(2) == null
                                ? Optional.empty()
                                : Optional.of(new Versions(row.getLong(1), row.getLong(2))),
                        table.sql())
                .get(0);
    }

    @Override
    public String changes(Table table, long since) {
        String keys = IntStream.range(0, table.primaryKey().size())
                .mapToObj(place -> "c." + catalog.quote(table.primaryKey().get(place)) + " AS " + KEY + place)
                .collect(Collectors.joining(", "));
        return "(SELECT " + keys + ", c.SYS_CHANGE_VERSION AS " + VERSION + ", c.SYS_CHANGE_OPERATION AS " + OPERATION
                + " FROM CHANGETABLE(CHANGES " + table.sql() + ", " + since + ") AS c) " + ALIAS;
    }
}
