package io.github.camelpipeline.internal.camel.producer;

import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.PipelineConstants;
import io.github.camelpipeline.PipelineEvent;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.RowStep;
import io.github.camelpipeline.internal.camel.error.RowErrors;
import io.github.camelpipeline.internal.camel.observe.PipelineEvents;
import io.github.camelpipeline.internal.camel.outcome.ExchangeFailures;
import io.github.camelpipeline.internal.camel.outcome.RouteWatch;
import io.github.camelpipeline.internal.camel.outcome.Scopes;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.options.ErrorOptions;
import io.github.camelpipeline.rows.Rows;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.support.DefaultProducer;
import org.jspecify.annotations.Nullable;

/** Runs a step on each exchange's rows, and leaves its result as the body. */
public abstract class RowStepProducer extends DefaultProducer {
    private final String name;
    private final RowErrors errors;
    private final LazyThreadPool threads;

    protected RowStepProducer(Endpoint endpoint, String name, ErrorOptions options) {
        super(endpoint);
        this.name = name;
        this.errors = new RowErrors(options);
        this.threads = new LazyThreadPool(endpoint.getCamelContext(), "PipelineStep");
    }

    /** The work on one exchange. */
    protected abstract RowStep step(Exchange exchange, @Nullable BatchScope scope);

    /** The failure as users should see it. */
    Exception explained(Exception failure) {
        return failure;
    }

    protected final ExecutorService threads() {
        return threads.get();
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        RouteWatch.of(getEndpoint().getCamelContext());
    }

    @Override
    protected void doStop() throws Exception {
        threads.close();
        super.doStop();
    }

    @Override
    public final void process(Exchange exchange) throws Exception {
        Message message = exchange.getMessage();
        try {
            Rows rows = WriterBody.of(message, Set.of()).rows();
            BatchScope scope = Scopes.of(exchange);
            RowErrors.Result result = errors.run(exchange, scope, name, rows, step(exchange, scope));
            message.setBody(result.rows());
            message.setHeader(PipelineConstants.REJECTED, result.rejected());
            message.setHeader(PipelineConstants.DROPPED, result.dropped());
            passed(exchange, scope, result.rows());
        } catch (RowErrors.Decided e) {
            ExchangeFailures.bypassHandler(exchange, explained(e.failure()));
        } catch (SQLException | SetupException | OutageException | CancellationException e) {
            ExchangeFailures.failBatch(exchange, explained(e));
        }
    }

    /** Learns which rows have passed. */
    protected void passed(Exchange exchange, @Nullable BatchScope scope, Rows rows) {}

    /** Tells metrics and traces of rows that are stored outside the batch's transaction. */
    protected final void reportWritten(Exchange exchange, int rows) {
        PipelineEvents.fire(
                exchange.getContext(),
                new PipelineEvent.RowsWritten(
                        PipelineEvents.routeOf(exchange),
                        Objects.toString(exchange.getExchangeExtension().getHistoryNodeId(), name),
                        rows));
    }
}
