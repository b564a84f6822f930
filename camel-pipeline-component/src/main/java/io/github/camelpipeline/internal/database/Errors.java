package io.github.camelpipeline.internal.database;

import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLRecoverableException;
import java.util.regex.Pattern;

/** Tells a database's outages from its refusals of a row, by SQL state unless it has codes of its own. */
public class Errors {
    /** Whose fault an error is. */
    public enum Kind {
        /** One of the rows: the others may still land. */
        BAD_ROW,
        /** The database's or the network's: the same work may succeed later. */
        OUTAGE,
        /** Neither for certain, so no row is blamed and nothing is tried again. */
        OTHER
    }

    /** Data, integrity, triggered changes and actions, view checks, and errors that a trigger raises. */
    private static final Pattern BAD_ROW = Pattern.compile("(22|23|27|09|44|45)...");
    /** Connection, login, rollback, resources, operator, system, read-only, permission and timeouts. */
    private static final Pattern OUTAGE = Pattern.compile("(08|28|40|53|57|58)...|25006|42501|HYT0.");

    /** The kind of the first error that has one, among these and those chained to them. */
    public final Kind classify(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            for (SQLException error = cause instanceof SQLException sql ? sql : null;
                    error != null;
                    error = error.getNextException()) {
                Kind kind = kindOf(error);
                if (kind != Kind.OTHER) {
                    return kind;
                }
            }
        }
        return Kind.OTHER;
    }

    protected Kind kindOf(SQLException error) {
        String state = String.valueOf(error.getSQLState());
        if (BAD_ROW.matcher(state).matches()) {
            return Kind.BAD_ROW;
        }
        boolean outage = OUTAGE.matcher(state).matches()
                || error instanceof SQLRecoverableException
                || error instanceof SQLNonTransientConnectionException
                || error instanceof java.sql.SQLTimeoutException
                || error instanceof java.sql.SQLTransactionRollbackException
                || isFromPool(error);
        return outage ? Kind.OUTAGE : Kind.OTHER;
    }

    /** HikariCP's ways to say that it has no connection, or has thrown a broken one away. */
    private static boolean isFromPool(SQLException error) {
        return (error.getClass() == java.sql.SQLTransientConnectionException.class
                        && String.valueOf(error.getMessage()).contains("not available"))
                || "Connection is closed".equals(error.getMessage());
    }

    /** Whether the transaction lost to another, and would likely succeed if it were simply run again. */
    public boolean isConflict(SQLException error) {
        return String.valueOf(root(error).getSQLState()).matches("40001|40P01");
    }

    /** The error that says most: a batch's own only points to it. */
    public SQLException root(SQLException error) {
        if (error instanceof java.sql.BatchUpdateException) {
            SQLException next = error.getCause() instanceof SQLException cause ? cause : error.getNextException();
            return next == null ? error : next;
        }
        return error;
    }

    /** The error's message without the parts in which this database quotes values or statements. */
    public String withoutValues(SQLException error) {
        return String.valueOf(error.getMessage()).lines().findFirst().orElse("");
    }

    /** Which row of a bulk load the error points to, from 0; -1 if it does not. This is a hint, and is checked. */
    public int suspect(SQLException error) {
        return -1;
    }

    /** Whether a unique index already has the row's value, which another row of the batch may be about to give up. */
    public boolean isDuplicate(SQLException error) {
        return "23505".equals(error.getSQLState());
    }

    /** Whether a foreign key found no parent, which a later row of the batch may be. */
    public boolean lacksParent(SQLException error) {
        return "23503".equals(error.getSQLState());
    }
}
