package io.github.camelpipeline.internal.transaction;

import io.github.camelpipeline.internal.database.connection.BorrowedConnection;
import io.github.camelpipeline.internal.database.connection.Database;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A transaction that we began, and that only we may end. */
final class OwnTransaction extends ConnectedScope {
    OwnTransaction(@Nullable BatchScope around, Database database, BorrowedConnection borrowed) {
        super(around, database, borrowed);
    }

    @Override
    public boolean isOwnTransaction() {
        return true;
    }

    @Override
    void keepWork() throws SQLException {
        runBeforeCommit();
        borrowed.commit();
    }

    @Override
    void release(boolean kept) {
        borrowed.close();
    }
}
