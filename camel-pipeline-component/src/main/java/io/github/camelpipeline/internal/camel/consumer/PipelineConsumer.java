package io.github.camelpipeline.internal.camel.consumer;

import io.github.camelpipeline.PipelineEvent;
import io.github.camelpipeline.PipelineReader;
import io.github.camelpipeline.internal.batch.Destination;
import io.github.camelpipeline.internal.batch.FirstLoad;
import io.github.camelpipeline.internal.batch.Source;
import io.github.camelpipeline.internal.batch.WrittenTable;
import io.github.camelpipeline.internal.camel.observe.PipelineEvents;
import io.github.camelpipeline.internal.camel.observe.RunningWriters;
import io.github.camelpipeline.internal.camel.outcome.BatchOutcome;
import io.github.camelpipeline.internal.camel.outcome.ExchangeFailures;
import io.github.camelpipeline.internal.camel.outcome.RouteWatch;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.transaction.ReaderMustStop;
import io.github.camelpipeline.internal.transaction.TransactionLost;
import io.github.camelpipeline.options.Recovery;
import io.github.camelpipeline.options.RecoveryOptions;
import io.github.camelpipeline.rows.Rows;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.RollbackExchangeException;
import org.apache.camel.Route;
import org.apache.camel.support.ScheduledBatchPollingConsumer;
import org.apache.camel.support.ScheduledPollEndpoint;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends a source's rows down the route, one batch to an exchange. One poll is one pass, outages included. */
public final class PipelineConsumer extends ScheduledBatchPollingConsumer implements PipelineReader {
    private static final Logger LOG = LoggerFactory.getLogger(PipelineConsumer.class);

    /** So many repeats for rows that roll their transaction back count as one outage. */
    private static final int LOSSES_IN_A_ROW = 1000;

    private final ScheduledPollEndpoint endpoint;
    private final ConsumerSettings settings;
    private final Optional<ReaderSpecs> specs;
    private final Destination route = new ToRoute();
    private final Lock onePoll = new ReentrantLock();
    private final AtomicInteger retries = new AtomicInteger();
    private volatile @Nullable ReaderState reading;
    private volatile @Nullable Exception outage;
    private volatile boolean halted;

    public PipelineConsumer(ScheduledPollEndpoint endpoint, ConsumerSettings settings, Processor processor) {
        super(endpoint, processor);
        this.endpoint = endpoint;
        this.settings = settings;
        this.specs = settings.specs();
    }

    @Override
    protected void doInit() throws Exception {
        // After a start that failed, Camel initialises a consumer that it never built.
        if (getHealthCheck() == null) {
            doBuild();
        }
        super.doInit();
    }

    @Override
    protected void doStart() throws Exception {
        Readers readers = settings.readers();
        Route owner = getRoute();
        ReaderState earlier = readers.restarts().underWay(routeId()).orElse(null);
        Source source = earlier != null
                ? earlier.source
                : settings.openSource(
                        owner != null && owner.isCustomId() && !owner.isCreatedByKamelet() ? owner.getId() : null);
        if (owner != null) {
            source.checkpointDatabase().ifPresent(database -> RouteWatch.of(endpoint.getCamelContext())
                    .refuseSecondTransaction(owner, database));
        }
        source.checkpointNames().forEach(name -> readers.reserveCheckpoint(name, this));
        reading =
                earlier != null ? earlier : new ReaderState(endpoint.getCamelContext(), source, settings.sourceName());
        halted = false;
        retries.set(0);
        outage = null;
        setRepeatCount(endpoint.getRepeatCount());
        super.doStart();
        forceConsumerAsReady();
    }

    @Override
    protected void doStop() throws Exception {
        super.doStop();
        settings.readers().releaseCheckpoint(this);
        if (reading != null
                && (reading.hasFailed()
                        || settings.readers().restarts().underWay(routeId()).isEmpty())) {
            reading.close();
        }
    }

    @Override
    public void resume() {
        boolean wasSuspended = isSuspended();
        super.resume();
        ReaderState current = reading;
        if (wasSuspended && current != null && current.isWithinPass()) {
            // The scheduler would come back only after its next pause.
            current.worker("Resume").execute(() -> {
                try {
                    poll();
                } catch (Exception e) {
                    getExceptionHandler().handleException("Route " + routeId() + " could not go on", e);
                }
            });
        }
    }

    @Override
    protected int poll() throws Exception {
        onePoll.lock();
        try {
            return readToEnd();
        } finally {
            onePoll.unlock();
        }
    }

    private int readToEnd() throws Exception {
        shutdownRunningTask = null;
        pendingExchanges = 0;
        ReaderState current = reading();
        long before = current.rowsCommitted.get();
        int losses = 0;
        while (!current.completion.isDone() && !halted && route.isOpen()) {
            try {
                if (current.proceed(route)) {
                    recovered();
                    if (readsOnce()) {
                        setRepeatCount(1);
                        current.completion.complete(null);
                    }
                }
                break;
            } catch (Exception e) {
                if (!ReaderMustStop.marks(e) && TransactionLost.caused(e) && ++losses % LOSSES_IN_A_ROW != 0) {
                    LOG.debug("Route {} repeats a batch: {}", routeId(), e.getMessage());
                    continue;
                }
                List<Database> databases = current.source.databases();
                recover(
                        current,
                        e instanceof SQLException && !databases.isEmpty()
                                ? ExchangeFailures.explain(e, databases, "go on with " + settings.sourceName())
                                : e);
            } catch (Error e) {
                giveUp(current, e);
                throw e;
            }
        }
        return (int) Math.min(Integer.MAX_VALUE, current.rowsCommitted.get() - before);
    }

    /** Waits for another try, restarts the route or gives up; throws if the next poll is to try again. */
    private void recover(ReaderState current, Exception failure) throws Exception {
        RecoveryOptions options = settings.recovery();
        boolean mustStop = ReaderMustStop.marks(failure);
        boolean isOutage = !mustStop && ExchangeFailures.isOutage(failure, current.source.databases());
        PipelineEvents.fire(endpoint.getCamelContext(), new PipelineEvent.ReaderFailed(routeId(), failure, isOutage));
        if (!mustStop && !isOutage && options.getOnFailure() == null && !readsOnce()) {
            recovered();
            current.endPass();
            throw failure;
        }
        Recovery recovery = mustStop
                ? Recovery.FAIL
                : isOutage ? options.getOnOutage() : Objects.requireNonNullElse(options.getOnFailure(), Recovery.FAIL);
        outage = failure;
        int retry = retries.incrementAndGet();
        Duration delay = options.getOutageBackOff() == null
                ? options.delayBefore(retry)
                : options.getOutageBackOff().pause(failure, retry);
        if ((isOutage || recovery == Recovery.RESTART) && retry <= options.getOutageRetries() && delay != null) {
            LOG.warn(
                    "Route {} tries again in {} ({} of {}): {}",
                    routeId(),
                    org.apache.camel.util.TimeUtils.printDuration(delay, true),
                    retry,
                    options.getOutageRetries(),
                    failure.getMessage());
            for (long until = System.nanoTime() + delay.toNanos(); System.nanoTime() - until < 0 && route.isOpen(); ) {
                Thread.sleep(Math.min(50, delay.toMillis()));
            }
        } else if (recovery == Recovery.RESTART
                && getRoute() != null
                && (options.getMaxRestarts() < 0 || current.restarts.incrementAndGet() <= options.getMaxRestarts())) {
            LOG.warn("Route {} restarts: {}", routeId(), failure.getMessage());
            halted = true;
            settings.readers().restarts().restart(endpoint.getCamelContext(), routeId(), current, options);
        } else {
            giveUp(current, failure);
            getExceptionHandler().handleException("Route " + routeId() + " has failed, and stops", failure);
        }
    }

    private void giveUp(ReaderState current, Throwable failure) {
        current.endPass();
        current.fail(failure);
        halted = true;
        if (getRoute() == null) {
            current.close();
        } else {
            settings.readers().restarts().stop(endpoint.getCamelContext(), routeId(), failure);
        }
    }

    private void recovered() {
        if (retries.getAndSet(0) > 0) {
            LOG.info("Route {} goes on", routeId());
        }
        outage = null;
        reading().restarts.set(0);
    }

    /** The health check reads this, which would otherwise learn of an outage only when the poll has ended. */
    @Override
    public long getErrorCounter() {
        return super.getErrorCounter() + retries.get();
    }

    @Override
    public @Nullable Throwable getLastError() {
        Exception current = outage;
        return current != null ? current : super.getLastError();
    }

    /** Camel counts a poll as pending work, and would sleep for a second on one that has only to return. */
    @Override
    public int getPendingExchangesSize() {
        ReaderState current = reading;
        return current != null && current.completion.isDone() ? 0 : super.getPendingExchangesSize();
    }

    /** Not used: a pass makes each exchange only when the one before has committed. */
    @Override
    public int processBatch(Queue<Object> exchanges) {
        throw new UnsupportedOperationException("The reader sends its batches one by one");
    }

    @Override
    public boolean readsOnce() {
        return settings.readsOnce();
    }

    @Override
    public CompletionStage<Void> completion() {
        return reading().completion.minimalCompletionStage();
    }

    @Override
    public long rowsCommitted() {
        ReaderState current = reading;
        return current == null ? 0 : current.rowsCommitted.get();
    }

    @Override
    public Optional<Throwable> problem() {
        return Optional.ofNullable(getLastError());
    }

    @Override
    public Duration lag() {
        ReaderState current = reading;
        return current == null ? Duration.ZERO : current.lag();
    }

    @Override
    public Duration heldBack() {
        return settings.heldBack();
    }

    @Override
    public OptionalLong estimateRows() {
        try {
            return reading().source.estimate();
        } catch (SQLException e) {
            LOG.debug("No estimate for {}", settings.sourceName(), e);
            return OptionalLong.empty();
        }
    }

    private ReaderState reading() {
        ReaderState current = reading;
        if (current == null) {
            throw new IllegalStateException("Route " + routeId() + " has not started");
        }
        return current;
    }

    private String routeId() {
        return Objects.toString(getRouteId(), "");
    }

    private final class ToRoute implements Destination {
        /** A batch is delivered and committed on one thread. */
        private final Map<Thread, Long> began = Collections.synchronizedMap(new java.util.WeakHashMap<>());

        @Override
        public boolean isOpen() {
            return isRunAllowed() && !isSuspendingOrSuspended() && isBatchAllowed();
        }

        @Override
        public void deliver(Rows rows, BatchScope scope, Map<String, Object> properties) throws Exception {
            began.put(Thread.currentThread(), System.nanoTime());
            Exchange exchange = createExchange(false);
            completeWith(scope, exchange);
            BatchExchanges.fill(exchange, settings.sourceName(), rows, properties);
            reading().firstLoad().ifPresent(load -> exchange.setProperty(FirstLoad.PROPERTY, load));
            try (BatchOutcome outcome =
                    BatchOutcome.begin(exchange, scope, reading().source.databases())) {
                if (specs.isPresent()) {
                    specs.get().apply(exchange, scope, rows);
                }
                // With a unit of work of ours, the route does not complete the exchange.
                createUoW(exchange).onPrepare(exchange);
                getProcessor().process(exchange);
                outcome.requireCommittable();
            }
        }

        /** Completes the exchange when its batch has ended, so that onCompletion learns what really became of it. */
        private void completeWith(BatchScope scope, Exchange exchange) {
            AtomicBoolean completed = new AtomicBoolean();
            Runnable complete = () -> {
                if (!completed.getAndSet(true)) {
                    doneUoW(exchange);
                    releaseExchange(exchange, false);
                }
            };
            scope.afterCommit(complete);
            scope.afterRollback(() -> {
                if (exchange.getException() == null) {
                    exchange.setException(scope.rollbackCause()
                            .orElseGet(() -> new RollbackExchangeException("The batch did not commit", exchange)));
                }
                complete.run();
            });
        }

        @Override
        public List<WrittenTable> runningWriters() {
            return RunningWriters.of(endpoint.getCamelContext()).tables();
        }

        @Override
        public boolean hasOnlyOwnSteps() {
            return getRoute() != null && OwnSteps.areAllOf(getRoute(), settings::isOwnStep);
        }

        @Override
        public void missed() {
            reading().firstLoad().ifPresent(FirstLoad::spoil);
        }

        @Override
        public void committed(int rows) {
            recovered();
            reading().rowsCommitted.addAndGet(rows);
            Long start = began.remove(Thread.currentThread());
            PipelineEvents.fire(
                    endpoint.getCamelContext(),
                    new PipelineEvent.BatchCommitted(
                            routeId(), rows, Duration.ofNanos(start == null ? 0 : System.nanoTime() - start)));
        }
    }
}
