package io.github.camelpipeline.internal.transaction;

/** A bad row made the database roll back the whole transaction. Another attempt, at once, gets further. */
public final class TransactionLost extends java.sql.SQLTransactionRollbackException {
    private static final long serialVersionUID = 1L;

    public TransactionLost() {
        super("A bad row made the database roll the transaction back; the next attempt sets it aside", "40000");
    }

    public static boolean caused(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof TransactionLost) {
                return true;
            }
        }
        return false;
    }
}
