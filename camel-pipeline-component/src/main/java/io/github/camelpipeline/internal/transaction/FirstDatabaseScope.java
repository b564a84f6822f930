package io.github.camelpipeline.internal.transaction;

import io.github.camelpipeline.internal.database.connection.Database;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A scope that gets its transaction from the first step that uses a database. */
final class FirstDatabaseScope extends BatchScope {
    private final Object adopting = new Object();
    private volatile @Nullable ConnectedScope adopted;

    FirstDatabaseScope(@Nullable BatchScope around) {
        super(around);
    }

    @Override
    @Nullable
    ConnectedScope holderFor(Database database) throws SQLException {
        synchronized (adopting) {
            if (adopted == null && !isFinished()) {
                ConnectedScope first = (ConnectedScope) enter(around, database);
                first.outliveThread();
                adopted = first;
            }
        }
        ConnectedScope holder = adopted;
        return holder == null ? null : holder.holderFor(database);
    }

    @Override
    @Nullable
    ConnectedScope holder() {
        return adopted;
    }

    @Override
    public void finish() {
        synchronized (adopting) {
            super.finish();
        }
    }

    @Override
    void keepWork() throws SQLException {
        ConnectedScope holder = adopted;
        if (holder == null) {
            runBeforeCommit();
        } else {
            handOver(holder, null);
            holder.commit();
        }
    }

    @Override
    void release(boolean kept) {
        ConnectedScope holder = adopted;
        if (holder != null) {
            holder.close();
        }
    }
}
