package io.github.camelpipeline.internal.database.mysql;

import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.Table;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;

/** Tells when a table's rows are written on another server, whose open transactions do not show here. */
final class UnseenWriters {
    static final int ACCESS_DENIED = 1227;

    private static final String CURE = ", so a row that commits late can be missed: read from the server that is"
            + " written to, or set settleDelay above your longest transaction";

    /** Any user may read these, unlike the replica's status. */
    private static final String SIGNS_OF_A_REPLICA = " WHERE Variable_name IN ('gtid_slave_pos', 'wsrep_on',"
            + " 'group_replication_group_name', 'read_only', 'innodb_read_only', 'Slave_running', 'Slaves_running')";

    private static final Set<String> OFF = Set.of("", "0", "OFF");
    private static final Set<String> REMOTE_ENGINES = Set.of("federated", "spider", "connect", "ndbcluster");
    private static final int UNKNOWN_SYNTAX = 1064;

    private UnseenWriters() {}

    static List<String> caveats(Connection connection, Table table) throws SQLException {
        List<String> caveats = new ArrayList<>();
        if (isReplica(connection)) {
            caveats.add("this server is a replica or a node of a cluster, or has been one, and does not show the"
                    + " writers on other servers" + CURE);
        }
        Statements.texts(
                        connection,
                        "SELECT ENGINE FROM information_schema.TABLES WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ?"
                                + " AND ENGINE IS NOT NULL",
                        table.name().schema(),
                        table.name().name())
                .stream()
                .filter(engine -> REMOTE_ENGINES.contains(engine.toLowerCase(Locale.ROOT)))
                .forEach(engine -> caveats.add("the " + engine + " engine does not show its writers" + CURE));
        return caveats;
    }

    private static boolean isReplica(Connection connection) throws SQLException {
        for (String list : List.of("SHOW GLOBAL VARIABLES", "SHOW GLOBAL STATUS")) {
            if (!OFF.containsAll(Statements.query(
                    connection, list + SIGNS_OF_A_REPLICA, row -> Objects.toString(row.getString(2), "")))) {
                return true;
            }
        }
        try {
            return !Statements.query(connection, "SHOW REPLICA STATUS", row -> true)
                    .isEmpty();
        } catch (SQLException e) {
            if (e.getErrorCode() != ACCESS_DENIED && e.getErrorCode() != UNKNOWN_SYNTAX) {
                throw e;
            }
            return false;
        }
    }
}
