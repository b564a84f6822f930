package io.github.camelpipeline.internal.camel.producer;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.camel.error.HeldEvents;
import io.github.camelpipeline.internal.camel.error.RowErrors;
import io.github.camelpipeline.internal.camel.outcome.Scopes;
import io.github.camelpipeline.internal.file.FileBatch;
import io.github.camelpipeline.internal.file.RowFile;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.rows.Rows;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.apache.camel.Exchange;
import org.apache.camel.RuntimeCamelException;
import org.jspecify.annotations.Nullable;

/** The batches of a file, for a splitter. Each malformed line goes to the route's error handler as its batch is read. */
public final class FileBatches implements Iterator<Rows>, Closeable {
    private static final String PROPERTY = "CamelPipelineFile";

    private final Exchange exchange;
    private final String stepId;
    private final RowErrors errors;
    private final RowFile file;
    private final RowFile.Batches batches;
    private @Nullable FileBatch ahead;

    public FileBatches(Exchange exchange, RowErrors errors, RowFile file, int size) {
        this.exchange = exchange;
        this.stepId = Objects.toString(exchange.getExchangeExtension().getHistoryNodeId(), RowErrors.FILE_FORMAT);
        this.errors = errors;
        this.file = file;
        exchange.setProperty(PROPERTY, file);
        // Made before the split, so that all batches share its bound.
        HeldEvents.of(exchange);
        exchange.getExchangeExtension().addOnCompletion(new org.apache.camel.support.SynchronizationAdapter() {
            @Override
            public void onDone(Exchange done) {
                org.apache.camel.util.IOHelper.close(FileBatches.this, file, file.content());
            }

            @Override
            public int getOrder() {
                // Before the transport moves the file, which Windows refuses while it is open.
                return org.apache.camel.Ordered.HIGHEST;
            }
        });
        this.batches = file.batches(size);
    }

    /** The file that an exchange's rows were split from, if any. */
    public static @Nullable RowFile fileOf(Exchange exchange) {
        return exchange.getProperty(PROPERTY) instanceof RowFile file ? file : null;
    }

    public RowFile file() {
        return file;
    }

    public Rows joined() {
        List<Map<String, @Nullable Object>> all = new ArrayList<>();
        forEachRemaining(all::addAll);
        return Rows.of(all);
    }

    @Override
    public boolean hasNext() {
        if (ahead == null) {
            try {
                ahead = batches.next();
            } catch (RuntimeException e) {
                throw failBatch(e);
            }
        }
        return ahead != null;
    }

    @Override
    public Rows next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        FileBatch batch = requireNonNull(ahead);
        ahead = null;
        try {
            return batch.faults().isEmpty()
                    ? batch.rows()
                    : batch.withoutFaulty(errors.run(
                                    exchange, stepId, Scopes.of(exchange), RowErrors.FILE_FORMAT, batch.rows(), batch)
                            .rows());
        } catch (RowErrors.Decided e) {
            throw failBatch(e.failure());
        } catch (Exception e) {
            throw failBatch(e);
        }
    }

    /** The rest of the file will not be read, so what came before must not commit, whoever handles the failure. */
    private RuntimeException failBatch(Exception failure) {
        BatchScope scope = Scopes.of(exchange);
        if (scope != null) {
            scope.markRollbackOnly(failure);
        }
        return RuntimeCamelException.wrapRuntimeException(failure);
    }

    @Override
    public void close() throws IOException {
        batches.close();
    }
}
