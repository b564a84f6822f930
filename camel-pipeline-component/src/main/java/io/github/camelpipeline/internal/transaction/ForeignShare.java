package io.github.camelpipeline.internal.transaction;

import io.github.camelpipeline.internal.database.Transactions;
import io.github.camelpipeline.internal.database.connection.BorrowedConnection;
import io.github.camelpipeline.internal.database.connection.Database;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Our work in a transaction that Spring or JTA owns, under a savepoint. */
final class ForeignShare extends ConnectedScope {
    private static final Logger LOG = LoggerFactory.getLogger(ForeignShare.class);

    private final Transactions.Mark mark;

    ForeignShare(@Nullable BatchScope around, Database database, BorrowedConnection borrowed, Transactions.Mark mark) {
        super(around, database, borrowed);
        this.mark = mark;
    }

    @Override
    void keepWork() throws SQLException {
        runBeforeCommit();
        releaseQuietly(mark);
    }

    @Override
    void release(boolean kept) {
        if (!kept) {
            undo();
        }
        borrowed.close();
    }

    private void undo() {
        try {
            mark.rollBack();
            releaseQuietly(mark);
        } catch (SQLException e) {
            LOG.debug("The database has rolled back more than our share of the transaction", e);
        }
    }

    @Override
    void confirmWhenDurable() {
        borrowed.afterOwnersCommit(this::confirm);
    }
}
