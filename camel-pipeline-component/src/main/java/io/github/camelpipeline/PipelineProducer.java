package io.github.camelpipeline;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.database.SetupException;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.transaction.TransactionLost;
import io.github.camelpipeline.internal.write.Counts;
import io.github.camelpipeline.internal.write.TableWriter;
import io.github.camelpipeline.internal.write.Write;
import io.github.camelpipeline.options.WriterOptions;
import io.github.camelpipeline.rows.Rows;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.UnaryOperator;
import org.apache.camel.Exchange;
import org.apache.camel.Expression;
import org.apache.camel.Message;
import org.apache.camel.support.DefaultProducer;
import org.jspecify.annotations.Nullable;

/** Writes each exchange's rows in one transaction, without those that the error handler takes. */
final class PipelineProducer extends DefaultProducer {
    /** One of two writers in a deadlock always wins, so each try brings the end nearer. */
    private static final int TRIES_IN_A_CONFLICT = 40;

    private final PipelineEndpoint endpoint;
    private final RowErrors errors;
    private Map<String, Expression> expressions = Map.of();
    private @Nullable TableWriter writer;

    PipelineProducer(PipelineEndpoint endpoint) {
        super(endpoint);
        this.endpoint = endpoint;
        this.errors = new RowErrors(endpoint.getErrorOptions());
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        expressions = Mappings.expressions(endpoint.getCamelContext(), endpoint.getMappingOptions());
        writer = new TableWriter(endpoint.writerSetup(), expressions.keySet());
    }

    @Override
    public void process(Exchange exchange) throws Exception {
        TableWriter table = requireNonNull(writer);
        String work = "write to " + table.tableName();
        try {
            WriterBody body =
                    WriterBody.of(exchange.getMessage(), table.setup().mapping().namedFields());
            report(exchange.getMessage(), body, commit(exchange, table, body.rows()));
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

    private Written commit(Exchange exchange, TableWriter table, Rows rows) throws Exception {
        for (int tries = 1; ; tries++) {
            boolean own = true;
            try (BatchScope scope = BatchScope.enter(Scopes.of(exchange), table.database())) {
                own = scope.isOwnTransaction();
                Written written = write(exchange, table, rows, scope);
                scope.commit();
                return written;
            } catch (SQLException e) {
                if (own && e instanceof TransactionLost) {
                    // Each such attempt narrows the search, so they come to an end.
                    tries--;
                    continue;
                }
                // Only a whole transaction can be tried again, and that is its owner's to do.
                if (!own
                        || tries == TRIES_IN_A_CONFLICT
                        || !table.database().errors().isConflict(e)) {
                    throw e;
                }
                Thread.sleep(ThreadLocalRandom.current().nextInt(1, 20 * tries));
            }
        }
    }

    /** What came of an exchange's rows. */
    private static final class Written {
        final List<Rows> batches = new ArrayList<>();
        Counts counts = Counts.NONE;
        List<String> generated = List.of();
        int rejected;
        int cuts;
        boolean changed;
    }

    private Written write(Exchange exchange, TableWriter table, Rows rows, BatchScope scope) throws Exception {
        WriterOptions options = endpoint.getWriterOptions();
        UnaryOperator<Rows> before = options.getBeforeBatch();
        java.util.function.Consumer<Rows> after = options.getAfterBatch();
        int size = before == null && after == null
                ? rows.size()
                : Math.min(rows.size(), endpoint.getTableOptions().getBatchSize());
        Written written = new Written();
        for (int from = 0; from < rows.size(); from += size) {
            Rows given = rows.subList(from, Math.min(rows.size(), from + size));
            Rows batch = before == null ? given : requireNonNull(before.apply(given), "beforeBatch returned null");
            Write write = table.begin(scope, Mappings.on(exchange, expressions));
            RowErrors.Result result = errors.run(exchange, scope, table.tableName(), batch, write);
            if (after != null) {
                after.accept(result.rows());
            }
            written.batches.add(result.rows());
            written.counts = written.counts.plus(write.counts());
            written.generated = write.generatedFields(batch);
            written.rejected += result.rejected();
            written.cuts += write.cuts();
            written.changed |= result.changed() || before != null;
        }
        return written;
    }

    private static void report(Message message, WriterBody body, Written written) {
        if (written.changed || !written.generated.isEmpty()) {
            Rows rows = written.batches.size() == 1
                    ? written.batches.get(0)
                    : Rows.of(written.batches.stream().flatMap(List::stream).toList());
            if (!body.fillBeans(rows, written.generated) || written.changed) {
                message.setBody(rows);
            }
        }
        message.setHeader(PipelineConstants.INSERTED, written.counts.inserted());
        message.setHeader(PipelineConstants.UPDATED, written.counts.updated());
        message.setHeader(PipelineConstants.DELETED, written.counts.deleted());
        message.setHeader(PipelineConstants.REJECTED, written.rejected);
        message.setHeader(
                PipelineConstants.TRUNCATED,
                written.cuts + message.getHeader(PipelineConstants.TRUNCATED, 0, Integer.class));
    }
}
