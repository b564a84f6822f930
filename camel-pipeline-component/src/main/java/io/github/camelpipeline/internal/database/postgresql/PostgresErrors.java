package io.github.camelpipeline.internal.database.postgresql;

import io.github.camelpipeline.internal.database.Errors;
import java.sql.SQLException;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** PostgreSQL's SQL states, and the parts of its messages. */
final class PostgresErrors extends Errors {
    /**
     * RAISE and ASSERT in a trigger, a value too large for its row or index, one nested too deeply, and a trigger's
     * subquery or CASE that does not fit the row.
     */
    private static final Set<String> BAD_ROW =
            Set.of("P0001", "P0002", "P0003", "P0004", "54000", "54001", "21000", "20000");
    /** The server's routines for RAISE, which may give any SQL state, and for a row that a policy refuses. */
    private static final Set<String> REFUSING_ROUTINES = Set.of("exec_stmt_raise", "ExecWithCheckOptions");
    /** A lock timeout, an object in use, and a session that the server ended for idling. */
    private static final Set<String> OUTAGE = Set.of("55P03", "55006", "25P03", "25P04");

    private static final Pattern COPY_LINE = Pattern.compile("COPY [^\\n]*?, \\p{L}+ (\\d{1,9})");

    @Override
    protected Kind kindOf(SQLException error) {
        String state = String.valueOf(error.getSQLState());
        // A sequence that has run out fails every row alike.
        if (state.equals("2200H")) {
            return Kind.OTHER;
        }
        // A trigger that raises a serialization failure asks for another try.
        if (Pgjdbc.PRESENT
                && !state.matches("40001|40P01")
                && REFUSING_ROUTINES.contains(ServerMessage.routine(root(error)))) {
            return Kind.BAD_ROW;
        }
        return BAD_ROW.contains(state) ? Kind.BAD_ROW : OUTAGE.contains(state) ? Kind.OUTAGE : super.kindOf(error);
    }

    @Override
    public String withoutValues(SQLException error) {
        // The first line leaves out Detail and Where, which show the row.
        String message = super.withoutValues(error).replaceFirst("^ERROR: ", "");
        return String.valueOf(error.getSQLState()).startsWith("22") ? message.replaceFirst("\".*", "\"...\"") : message;
    }

    @Override
    public int suspect(SQLException error) {
        Matcher line = COPY_LINE.matcher(String.valueOf(error.getMessage()));
        return line.find() ? Integer.parseInt(line.group(1)) - 1 : -1;
    }
}
