package io.github.camelpipeline.internal.database.connection;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import javax.sql.DataSource;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** This thread's Spring transaction. The class loads only where Spring's JDBC support is present. */
final class SpringTransactions {
    private SpringTransactions() {}

    /** The connection that the transaction has on this source, if it has one. */
    static Optional<Connection> connectionOf(DataSource source) throws SQLException {
        if (TransactionSynchronizationManager.isActualTransactionActive()
                && TransactionSynchronizationManager.getResource(source) instanceof ConnectionHolder holder
                && holder.getConnectionHandle() != null
                && !holder.getConnection().getAutoCommit()) {
            return Optional.of(holder.getConnection());
        }
        return Optional.empty();
    }

    /** The source behind a proxy that would hand us the transaction's connection as if it were our own. */
    static DataSource unwrap(DataSource source) {
        return source instanceof TransactionAwareDataSourceProxy proxy
                ? requireNonNull(proxy.getTargetDataSource())
                : source;
    }

    static void afterCommit(Runnable work) {
        if (!TransactionSynchronizationManager.isSynchronizationActive()) {
            work.run();
            return;
        }
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void afterCommit() {
                work.run();
            }
        });
    }
}
