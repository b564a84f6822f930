package io.github.camelpipeline;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.database.SetupException;
import io.github.camelpipeline.internal.step.RowStep;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.write.TableWriter;
import io.github.camelpipeline.rows.Rows;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.support.DefaultProducer;
import org.jspecify.annotations.Nullable;

/** Writes each exchange's rows in one transaction, without those that the error handler takes. */
final class PipelineProducer extends DefaultProducer {
    private final PipelineEndpoint endpoint;
    private final RowErrors errors;
    private @Nullable TableWriter writer;

    PipelineProducer(PipelineEndpoint endpoint) {
        super(endpoint);
        this.endpoint = endpoint;
        this.errors = new RowErrors(endpoint.getErrorOptions());
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        writer = new TableWriter(endpoint.writerSetup());
    }

    @Override
    public void process(Exchange exchange) throws Exception {
        TableWriter table = requireNonNull(writer);
        String work = "write to " + table.tableName();
        try {
            write(exchange, table, exchange.getMessage().getMandatoryBody(Rows.class));
        } catch (RowErrors.Decided e) {
            Failures.bypassHandler(exchange, Failures.explain(e.failure(), table.database(), work));
        } catch (SQLException | SetupException | UncheckedIOException e) {
            Exception failure = Failures.explain(e, table.database(), work);
            // No row is at fault. Within a reader's batch, a handler that took this would move the checkpoint past all.
            if (failure instanceof OutageException
                    || e instanceof UncheckedIOException
                    || Scopes.of(exchange) != null) {
                Failures.bypassHandler(exchange, failure);
            } else {
                throw failure;
            }
        }
    }

    private void write(Exchange exchange, TableWriter table, Rows rows) throws Exception {
        RowErrors.Result result;
        try (BatchScope scope = BatchScope.enter(Scopes.of(exchange), table.database())) {
            result = errors.run(
                    exchange,
                    scope,
                    table.tableName(),
                    rows,
                    (some, tolerated) -> new RowStep.Outcome(some, table.write(some, scope, tolerated)));
            scope.commit();
        }
        Message message = exchange.getMessage();
        if (result.changed()) {
            message.setBody(result.rows());
        }
        message.setHeader(PipelineConstants.INSERTED, rows.size() - result.rejected());
        message.setHeader(PipelineConstants.REJECTED, result.rejected());
    }
}
