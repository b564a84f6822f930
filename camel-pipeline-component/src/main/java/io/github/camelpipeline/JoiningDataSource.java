package io.github.camelpipeline;

import io.github.camelpipeline.internal.camel.outcome.JoinedConnection;
import io.github.camelpipeline.internal.camel.outcome.JoinedSqlStep;
import io.github.camelpipeline.internal.camel.outcome.RouteWatch;
import io.github.camelpipeline.internal.database.connection.BaseDataSource;
import io.github.camelpipeline.internal.database.connection.Database;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.apache.camel.CamelContext;
import org.apache.camel.CamelContextAware;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;
import org.apache.camel.support.service.ServiceHelper;
import org.jspecify.annotations.Nullable;

/**
 * Lets camel-sql and camel-jdbc steps join the batch's transaction on another data source. Each step works under a
 * savepoint of its own, and its commits are left to the batch. Outside a batch, each step is one transaction.
 */
public final class JoiningDataSource extends BaseDataSource implements CamelContextAware {

    private final Database database;
    /** These components ask for a connection on the thread that has just announced their step. */
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<JoinedSqlStep> current = new ThreadLocal<>();

    private @Nullable CamelContext context;

    /** Camel supplies the context when this is bound in its registry. */
    public JoiningDataSource(DataSource target) {
        this.database = new Database(target);
    }

    /** The data source whose batches it joins. */
    public DataSource getTarget() {
        return database.dataSource();
    }

    Database database() {
        return database;
    }

    @Override
    public Connection getConnection() throws SQLException {
        if (context == null) {
            throw new SQLException(
                    "This JoiningDataSource has no CamelContext, and so cannot join: bind it in the registry");
        }
        return current.get() == null ? database.dataSource().getConnection() : JoinedConnection.to(current::get);
    }

    @Override
    public @Nullable CamelContext getCamelContext() {
        return context;
    }

    @Override
    public synchronized void setCamelContext(CamelContext camelContext) {
        if (!camelContext.equals(context)) {
            context = camelContext;
            // First, so that a step already has its frame when it is announced here.
            RouteWatch.of(camelContext);
            Steps steps = new Steps();
            camelContext.getManagementStrategy().addEventNotifier(steps);
            ServiceHelper.startService(steps);
        }
    }

    private final class Steps extends EventNotifierSupport {
        @Override
        public void notify(CamelEvent event) {
            if (event instanceof CamelEvent.ExchangeSendingEvent sending
                    && JoinedSqlStep.isSql(sending.getEndpoint())) {
                current.set(new JoinedSqlStep(sending.getExchange(), sending.getEndpoint(), database));
            } else if (event instanceof CamelEvent.ExchangeSentEvent sent && JoinedSqlStep.isSql(sent.getEndpoint())) {
                JoinedSqlStep step = current.get();
                current.remove();
                if (step != null) {
                    step.end();
                }
            }
        }
    }
}
