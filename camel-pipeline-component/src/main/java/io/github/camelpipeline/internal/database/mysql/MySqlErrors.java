package io.github.camelpipeline.internal.database.mysql;

import io.github.camelpipeline.internal.database.Errors;
import java.sql.SQLException;
import java.util.Set;

/** The vendor codes of MariaDB and MySQL, many of which share the SQL state HY000. */
final class MySqlErrors extends Errors {
    /** Cut, missing or malformed values, a row too large, no partition for it, SIGNAL, CHECK, and bad JSON. */
    private static final Set<Integer> BAD_ROW =
            Set.of(1118, 1265, 1364, 1366, 1416, 1423, 1369, 1526, 1644, 3819, 3140);
    /**
     * A subquery of a trigger that finds no row or too many, a character that the column's set lacks, a result or an
     * undo record that is too large, and SIGNAL of the class "not found".
     */
    private static final Set<Integer> BAD_VALUE = Set.of(1172, 1242, 1329, 1339, 1267, 1300, 3988, 1301, 1713, 1643);
    /** The server's own numbers end below this one, so a higher one comes from SIGNAL. */
    private static final int FIRST_USER_ERROR = 10_000;
    /** Permissions, full disks and tables, no memory, too many connections, shutdown, lock waits, read-only, kills. */
    private static final Set<Integer> OUTAGE = Set.of(
            1044, 1142, 1143, 1227, 1021, 1030, 1114, 1037, 1038, 1041, 1040, 1203, 1226, 1053, 1020, 1205, 1206, 1213,
            1290, 1792, 1836, 1047, 1317, 1927, 1969, 3024, 4031);

    @Override
    protected Kind kindOf(SQLException error) {
        int code = error.getErrorCode();
        boolean signalled =
                code >= FIRST_USER_ERROR || String.valueOf(error.getSQLState()).startsWith("45");
        // The storage engine's error 139 is a row that is too large.
        boolean tooLarge = code == 1030 && String.valueOf(error.getMessage()).contains("error 139 ");
        return BAD_ROW.contains(code) || BAD_VALUE.contains(code) || signalled || tooLarge
                ? Kind.BAD_ROW
                : OUTAGE.contains(code) ? Kind.OUTAGE : super.kindOf(error);
    }

    @Override
    public String withoutValues(SQLException error) {
        String message = String.valueOf(error.getMessage())
                .replaceFirst("^\\(conn=\\d+\\) ", "")
                .replaceFirst("(?s)(entry|value:) '.*?(' for (key|column|function)|$)", "$1 '...$2")
                .replaceFirst(" at row \\d+$", "");
        return message.lines().findFirst().orElse("");
    }

    @Override
    public boolean isConflict(SQLException error) {
        int code = root(error).getErrorCode();
        return code == 1213 || code == 1020;
    }

    @Override
    public boolean isDuplicate(SQLException error) {
        return error.getErrorCode() == 1062;
    }

    @Override
    public boolean lacksParent(SQLException error) {
        return error.getErrorCode() == 1452;
    }
}
