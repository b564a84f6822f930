package io.github.camelpipeline.internal.database.sqlite;

import io.github.camelpipeline.internal.database.Errors;
import java.sql.SQLException;
import java.util.regex.Pattern;

/** SQLite's result codes; its driver gives no SQL state. */
final class SqliteErrors extends Errors {
    static final int CONSTRAINT = 19;

    /** How a function in an index, a generated column, a check or a trigger refuses a value. */
    private static final Pattern BAD_VALUE = Pattern.compile("malformed JSON|integer overflow|JSON cannot hold BLOB");

    @Override
    protected Kind kindOf(SQLException error) {
        if (error.getSQLState() != null) {
            return super.kindOf(error);
        }
        return switch (error.getErrorCode()) {
            // Too big, a constraint, a type mismatch.
            case 18, CONSTRAINT, 20 -> Kind.BAD_ROW;
            // Permission, busy, locked, no memory, read-only, interrupted, I/O, full, cannot open, locking protocol.
            case 3, 5, 6, 7, 8, 9, 10, 13, 14, 15 -> Kind.OUTAGE;
            case 1 -> BAD_VALUE.matcher(String.valueOf(error.getMessage())).find() ? Kind.BAD_ROW : Kind.OTHER;
            default -> super.kindOf(error);
        };
    }

    @Override
    public boolean isConflict(SQLException error) {
        return error.getErrorCode() == 5;
    }

    @Override
    public boolean isDuplicate(SQLException error) {
        return String.valueOf(error.getMessage()).contains("UNIQUE constraint failed");
    }

    @Override
    public boolean lacksParent(SQLException error) {
        return String.valueOf(error.getMessage()).contains("FOREIGN KEY");
    }
}
