package io.github.camelpipeline;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.read.Destination;
import io.github.camelpipeline.internal.read.Run;
import io.github.camelpipeline.internal.read.TableReader;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.transaction.Checkpoint;
import io.github.camelpipeline.rows.Rows;
import java.sql.SQLException;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.RollbackExchangeException;
import org.apache.camel.Route;
import org.apache.camel.support.ScheduledBatchPollingConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends a table's rows down the route, one batch to an exchange. One poll is one run. */
final class PipelineConsumer extends ScheduledBatchPollingConsumer implements PipelineReader {
    private static final Logger LOG = LoggerFactory.getLogger(PipelineConsumer.class);

    private final PipelineEndpoint endpoint;
    private final AtomicLong rowsCommitted = new AtomicLong();
    private final Destination route = new ToRoute();
    private final ReentrantLock polling = new ReentrantLock();
    private volatile CompletableFuture<Void> completion = new CompletableFuture<>();
    private volatile @Nullable TableReader reader;
    private @Nullable ExecutorService readAhead;
    private @Nullable Run run;

    PipelineConsumer(PipelineEndpoint endpoint, Processor processor) {
        super(endpoint, processor);
        this.endpoint = endpoint;
    }

    @Override
    protected void doStart() throws Exception {
        String name = checkpointName();
        TableReader opened = TableReader.open(endpoint.readerSetup(), name);
        if (opened.keepsCheckpoint()) {
            endpoint.getComponent().reserveCheckpoint(name, this);
        }
        reader = opened;
        readAhead = endpoint.getCamelContext()
                .getExecutorServiceManager()
                .newSingleThreadExecutor(this, "PipelineRead[" + name + "]");
        rowsCommitted.set(0);
        if (completion.isDone()) {
            completion = new CompletableFuture<>();
        }
        setRepeatCount(endpoint.getRepeatCount());
        super.doStart();
        forceConsumerAsReady();
    }

    @Override
    protected void doStop() throws Exception {
        super.doStop();
        // After a forced shutdown a poll may still hang in the route; it then ends its run itself.
        if (polling.tryLock(5, TimeUnit.SECONDS)) {
            try {
                endRun();
            } finally {
                polling.unlock();
            }
        }
        if (readAhead != null) {
            endpoint.getCamelContext().getExecutorServiceManager().shutdownGraceful(readAhead);
        }
        endpoint.getComponent().releaseCheckpoint(this);
        completion.complete(null);
    }

    @Override
    protected int poll() throws Exception {
        shutdownRunningTask = null;
        pendingExchanges = 0;
        if (completion.isDone()) {
            return 0;
        }
        long before = rowsCommitted.get();
        polling.lock();
        try {
            if (run == null) {
                run = requireNonNull(reader).begin(requireNonNull(readAhead));
            }
            // A run that is cut short by a suspension goes on in a later poll.
            if (run.proceed(route)) {
                endRun();
                finishIfOnce(null);
            }
        } catch (Exception | Error e) {
            endRun();
            finishIfOnce(e);
            throw e;
        } finally {
            if (!isRunAllowed()) {
                endRun();
            }
            polling.unlock();
        }
        return (int) Math.min(Integer.MAX_VALUE, rowsCommitted.get() - before);
    }

    private void endRun() {
        if (run != null) {
            run.close();
            run = null;
        }
    }

    private void finishIfOnce(@Nullable Throwable failure) {
        if (readsOnce()) {
            setRepeatCount(1);
            if (failure == null) {
                completion.complete(null);
            } else {
                completion.completeExceptionally(failure);
            }
        }
    }

    private String checkpointName() {
        String name = endpoint.getCheckpointOptions().getCheckpointName();
        Route owner = getRoute();
        return name != null ? name : owner != null && owner.isCustomId() ? owner.getId() : endpoint.getTable();
    }

    /** Not used: a run makes each exchange only when the one before has committed. */
    @Override
    public int processBatch(Queue<Object> exchanges) {
        throw new UnsupportedOperationException("The reader sends its batches one by one");
    }

    @Override
    public boolean readsOnce() {
        return endpoint.readsOnce();
    }

    @Override
    public CompletionStage<Void> completion() {
        return completion.minimalCompletionStage();
    }

    @Override
    public long rowsCommitted() {
        return rowsCommitted.get();
    }

    @Override
    public OptionalLong estimateRows() {
        TableReader opened = reader;
        try {
            return opened == null ? OptionalLong.empty() : opened.estimate();
        } catch (SQLException e) {
            LOG.debug("No estimate for {}", endpoint.getTable(), e);
            return OptionalLong.empty();
        }
    }

    private final class ToRoute implements Destination {
        @Override
        public boolean isOpen() {
            return isRunAllowed() && !isSuspendingOrSuspended() && isBatchAllowed();
        }

        @Override
        public void deliver(Rows rows, BatchScope scope) throws Exception {
            Exchange exchange = createExchange(false);
            try {
                exchange.getMessage().setBody(rows);
                exchange.getMessage().setHeader(PipelineConstants.TABLE, endpoint.getTable());
                exchange.getMessage().setHeader(PipelineConstants.ROW_COUNT, rows.size());
                Scopes.set(exchange, scope);
                getProcessor().process(exchange);
                Exception failure = scope.doom().orElse(exchange.getException());
                if (failure != null) {
                    throw failure;
                }
                if (exchange.isRollbackOnly() || exchange.isRollbackOnlyLast()) {
                    throw new RollbackExchangeException(exchange);
                }
            } finally {
                releaseExchange(exchange, false);
            }
        }

        @Override
        public void committed(int rows, Checkpoint checkpoint) {
            rowsCommitted.addAndGet(rows);
        }
    }
}
