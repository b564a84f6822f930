package io.github.camelpipeline.internal.database.h2;

import io.github.camelpipeline.internal.database.Errors;
import java.sql.SQLException;
import java.util.Set;

/** H2's own codes. */
final class H2Errors extends Errors {
    /** Bad hexadecimal text, and whatever a trigger throws. */
    private static final Set<Integer> BAD_ROW = Set.of(90003, 90004, 90044);
    /** A lock timeout, I/O, a broken connection, permission, read-only, a closed or busy database, a concurrent update. */
    private static final Set<Integer> OUTAGE =
            Set.of(50200, 90028, 90031, 90067, 90096, 90097, 90098, 90121, 90020, 90135, 90131);

    @Override
    protected Kind kindOf(SQLException error) {
        int code = error.getErrorCode();
        return BAD_ROW.contains(code) ? Kind.BAD_ROW : OUTAGE.contains(code) ? Kind.OUTAGE : super.kindOf(error);
    }

    @Override
    public String withoutValues(SQLException error) {
        // H2 repeats its message in English after a translation, and then the statement.
        String message = String.valueOf(error.getMessage()).replaceFirst("(?s); SQL statement:.*", "");
        message = message.substring(message.lastIndexOf('\n') + 1);
        if (String.valueOf(error.getSQLState()).startsWith("22")) {
            return message.replaceFirst("\".*", "\"...\"");
        }
        return message.replaceFirst("( VALUES \\(| ?\\( /\\* key:|(?<=\\)) \\().*", "\"");
    }

    @Override
    public boolean isConflict(SQLException error) {
        return super.isConflict(error) || root(error).getErrorCode() == 90131;
    }

    @Override
    public boolean lacksParent(SQLException error) {
        return error.getErrorCode() == 23506;
    }
}
