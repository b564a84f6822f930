package io.github.camelpipeline.internal.database.sqlite;

import io.github.camelpipeline.internal.database.Errors;
import java.sql.SQLException;

/** SQLite's result codes; its driver gives no SQL state. */
final class SqliteErrors extends Errors {
    static final int CONSTRAINT = 19;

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
            default -> super.kindOf(error);
        };
    }

    @Override
    public boolean isConflict(SQLException error) {
        return error.getErrorCode() == 5;
    }

    @Override
    public boolean lacksParent(SQLException error) {
        return String.valueOf(error.getMessage()).contains("FOREIGN KEY");
    }
}
