package io.github.camelpipeline.internal.camel.consumer;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.batch.Source;
import io.github.camelpipeline.internal.camel.outcome.BatchOutcome;
import io.github.camelpipeline.internal.camel.outcome.ExchangeFailures;
import io.github.camelpipeline.internal.camel.outcome.Scopes;
import io.github.camelpipeline.internal.transaction.BatchScope;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.camel.DynamicPollingConsumer;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Ordered;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.support.ExchangeHelper;
import org.apache.camel.support.PollingConsumerSupport;
import org.apache.camel.support.SynchronizationAdapter;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives pollEnrich and ConsumerTemplate one batch for each poll. The checkpoint moves when the exchange that polled has
 * ended well, so one batch is out at a time.
 */
public final class BatchPoller extends PollingConsumerSupport implements DynamicPollingConsumer {
    private static final Logger LOG = LoggerFactory.getLogger(BatchPoller.class);
    private static final long PAUSE_MILLIS = 200;

    /** The least time that a poll gives the database to answer. */
    private static final Duration ONE_LOOK = Duration.ofSeconds(5);

    private final ConsumerSettings settings;
    private final Semaphore free = new Semaphore(1, true);
    private @Nullable ReaderState reader;
    private volatile @Nullable Loan loan;

    public BatchPoller(Endpoint endpoint, ConsumerSettings settings) {
        super(endpoint);
        this.settings = settings;
    }

    @Override
    protected void doStart() throws SQLException {
        reader = new ReaderState(getEndpoint().getCamelContext(), settings.openSource(null), settings.sourceName());
    }

    @Override
    protected void doStop() {
        Loan out = loan;
        if (out != null) {
            out.end(new CancellationException("The reader has stopped before the polled batch was done"));
        }
        if (reader != null) {
            reader.close();
        }
    }

    @Override
    public @Nullable Exchange receive() {
        return poll(null, -1);
    }

    @Override
    public @Nullable Exchange receiveNoWait() {
        return poll(null, 0);
    }

    @Override
    public @Nullable Exchange receive(long timeout) {
        return poll(null, timeout);
    }

    @Override
    public @Nullable Exchange receive(Exchange polling) {
        return poll(polling, -1);
    }

    @Override
    public @Nullable Exchange receiveNoWait(Exchange polling) {
        return poll(polling, 0);
    }

    @Override
    public @Nullable Exchange receive(Exchange polling, long timeout) {
        return poll(polling, timeout);
    }

    /** A negative timeout is none. */
    private @Nullable Exchange poll(@Nullable Exchange polling, long timeoutMillis) {
        long start = System.nanoTime();
        long patience = timeoutMillis < 0 ? Long.MAX_VALUE : TimeUnit.MILLISECONDS.toNanos(timeoutMillis);
        Object borrower = polling == null ? Thread.currentThread() : BatchOutcome.ownerOf(polling);
        try {
            Loan earlier = loan;
            if (earlier != null && earlier.borrower.equals(borrower)) {
                earlier.endBeforeNext(polling);
            }
            do {
                Exchange batch = free.tryAcquire(
                                Math.min(patience, TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS)), TimeUnit.NANOSECONDS)
                        ? next(polling, borrower, Math.max(ONE_LOOK.toNanos(), patience - (System.nanoTime() - start)))
                        : null;
                if (batch != null) {
                    return batch;
                }
                TimeUnit.NANOSECONDS.sleep(
                        Math.min(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS), patience - (System.nanoTime() - start)));
            } while (isRunAllowed() && System.nanoTime() - start < patience);
            return null;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return null;
        } catch (Exception e) {
            throw RuntimeCamelException.wrapRuntimeCamelException(e instanceof ExecutionException ? e.getCause() : e);
        }
    }

    /** Reads on for one batch. The caller has the permit, which goes back when that batch has ended. */
    private @Nullable Exchange next(@Nullable Exchange polling, Object borrower, long patienceNanos) throws Exception {
        ReaderState state = requireNonNull(reader);
        PolledBatch batch = new PolledBatch();
        state.worker("Poll").execute(() -> batch.readFrom(state, free::release));
        try {
            Optional<PolledBatch.Offer> offer = batch.offer
                    .completeOnTimeout(Optional.empty(), patienceNanos, TimeUnit.NANOSECONDS)
                    .get();
            return offer.isEmpty() ? null : lend(batch, offer.get(), polling, borrower, state.source);
        } catch (Exception e) {
            batch.offer.complete(Optional.empty());
            batch.settle(e);
            throw e;
        }
    }

    private Exchange lend(
            PolledBatch batch, PolledBatch.Offer offer, @Nullable Exchange polling, Object borrower, Source source)
            throws Exception {
        Exchange result = getEndpoint().createExchange();
        BatchExchanges.fill(result, settings.sourceName(), offer.rows(), offer.properties());
        if (settings.specs().isPresent()) {
            // A value that does not fit goes to the error handler of the route that polls.
            result.getExchangeExtension().setFromRouteId(polling == null ? null : ExchangeHelper.getRouteId(polling));
            settings.specs().get().apply(result, offer.scope(), offer.rows());
        }
        if (source.checkpointNames().isEmpty() && source.readsEverythingNext()) {
            // There is no position to lose, and other exchanges need not wait for this one.
            batch.settle(null);
            return result;
        }
        BatchScope outer = polling == null ? null : Scopes.of(polling);
        Exchange owner = borrower instanceof Exchange exchange ? exchange : result;
        Loan out = new Loan(
                batch,
                offer.scope(),
                borrower,
                polling != null && outer == null
                        ? BatchOutcome.beginAfterPoll(polling, owner, offer.scope(), source.databases())
                        : null);
        loan = out;
        if (outer == null) {
            owner.getExchangeExtension().addOnCompletion(out);
        } else {
            outer.afterCommit(() -> out.end(null));
            outer.afterRollback(() -> out.end(new CancellationException("The batch that polled has rolled back")));
        }
        return result;
    }

    /** A batch that is out. */
    private final class Loan extends SynchronizationAdapter {
        final Object borrower;
        private final PolledBatch batch;
        private final BatchScope scope;
        private final @Nullable BatchOutcome outcome;
        private final AtomicBoolean ended = new AtomicBoolean();

        Loan(PolledBatch batch, BatchScope scope, Object borrower, @Nullable BatchOutcome outcome) {
            this.batch = batch;
            this.scope = scope;
            this.borrower = borrower;
            this.outcome = outcome;
        }

        /** Whoever asks for the next batch is done with this one, if it has written it or is a program of its own. */
        void endBeforeNext(@Nullable Exchange polling) {
            if (scope.rollbackCause().orElse(null) instanceof CancellationException redelivered) {
                end(redelivered);
                return;
            }
            if (borrower instanceof Exchange && !scope.hasWork()) {
                throw new SetupException(
                        "An exchange polls " + settings.sourceName()
                                + " again before its last batch has committed: poll once for each exchange, or start the route at that endpoint");
            }
            if (outcome != null && polling != null) {
                outcome.letGo(polling);
            }
            end(null).ifPresent(failure -> {
                throw RuntimeCamelException.wrapRuntimeCamelException(failure);
            });
        }

        Optional<Throwable> end(@Nullable Exception failure) {
            if (ended.getAndSet(true)) {
                return Optional.empty();
            }
            Exception cause = failure;
            try {
                if (outcome != null) {
                    outcome.requireCommittable();
                }
            } catch (Exception e) {
                cause = e;
            }
            loan = null;
            return batch.settle(cause);
        }

        @Override
        public void onDone(Exchange exchange) {
            end(ExchangeFailures.of(exchange))
                    .filter(failure -> !exchange.isFailed())
                    .ifPresent(failure -> {
                        LOG.warn(
                                "The batch that was polled from {} did not commit, and comes again: {}",
                                settings.sourceName(),
                                failure.getMessage());
                        exchange.setException(failure);
                    });
        }

        @Override
        public int getOrder() {
            // Before onCompletion, whose steps are outside the batch.
            return Ordered.HIGHEST;
        }

        @Override
        public boolean allowHandover() {
            return outcome == null;
        }
    }
}
