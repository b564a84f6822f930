package io.github.camelpipeline.internal.camel.error;

import io.github.camelpipeline.PipelineEvent;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.TooManyRejectsException;
import io.github.camelpipeline.internal.batch.RowFailure;
import io.github.camelpipeline.internal.batch.RowStep;
import io.github.camelpipeline.internal.camel.observe.Lineage;
import io.github.camelpipeline.internal.camel.observe.PipelineEvents;
import io.github.camelpipeline.internal.camel.observe.StepReport;
import io.github.camelpipeline.internal.camel.observe.Trail;
import io.github.camelpipeline.internal.camel.outcome.BatchOutcome;
import io.github.camelpipeline.internal.camel.outcome.Frame;
import io.github.camelpipeline.internal.camel.outcome.Scopes;
import io.github.camelpipeline.internal.deadletter.Replay;
import io.github.camelpipeline.internal.file.FileBatch;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.options.ErrorOptions;
import io.github.camelpipeline.options.ErrorScope;
import io.github.camelpipeline.rows.Row;
import io.github.camelpipeline.rows.Rows;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.RollbackExchangeException;
import org.apache.camel.Route;
import org.apache.camel.spi.UnitOfWork;
import org.apache.camel.support.ExchangeHelper;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.UnitOfWorkHelper;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a step on a batch, and sends each row that fails through the route's own error handler. A row that recovers
 * rejoins the batch in its place, a handled one leaves it, and an unhandled one fails it.
 */
public final class RowErrors {
    private static final Logger LOG = LoggerFactory.getLogger(RowErrors.class);
    private static final int FEWEST_ROWS_FOR_RATIO = 100;

    /** The name of the data format, which is also the target of its malformed lines. */
    public static final String FILE_FORMAT = "pipelineCsv";

    /** The rows that go on, how many did not pass the step, and whether the error handler had a part in that. */
    public record Result(Rows rows, int rejected, boolean changed, int dropped) {}

    /** A failure that the error handler has already seen, or must never see. */
    public static final class Decided extends Exception {
        private static final long serialVersionUID = 1L;

        private final Exception failure;

        Decided(Exception failure) {
            super(null, failure, false, false);
            this.failure = failure;
        }

        public Exception failure() {
            return failure;
        }
    }

    private final ErrorOptions options;

    public RowErrors(ErrorOptions options) {
        if (!(options.getMaxRejectRatio() >= 0 && options.getMaxRejectRatio() <= 1)) {
            throw new SetupException("maxRejectRatio must be from 0 to 1");
        }
        this.options = options;
    }

    /**
     * Runs the step.
     *
     * @param scope where the error handler's own steps write
     * @param target what the step works on, for messages
     * @throws RowException for the route's error handler to take with the whole batch
     */
    public Result run(Exchange exchange, @Nullable BatchScope scope, String target, Rows rows, RowStep step)
            throws Exception {
        return run(
                exchange,
                Objects.toString(exchange.getExchangeExtension().getHistoryNodeId(), target),
                scope,
                target,
                rows,
                step);
    }

    /** The same, for a step that the exchange has already left. */
    public Result run(
            Exchange exchange, String stepId, @Nullable BatchScope scope, String target, Rows rows, RowStep step)
            throws Exception {
        long start = System.nanoTime();
        Result result;
        try {
            result = sort(exchange, stepId, scope, target, rows, step);
        } catch (Decided e) {
            // A doCatch or a fallback further out would otherwise take the good rows with the bad.
            BatchOutcome.failAll(exchange, e.failure());
            throw e;
        }
        // A file's sound rows are counted when they are written.
        boolean goesOn = step instanceof FileBatch && !target.equals(FILE_FORMAT);
        int in = goesOn ? rows.size() - result.rows().size() : rows.size();
        int out = goesOn ? 0 : result.rows().size();
        PipelineEvents.fire(
                exchange.getContext(),
                new PipelineEvent.StepCompleted(
                        PipelineEvents.routeOf(exchange),
                        stepId,
                        target,
                        in,
                        out,
                        Duration.ofNanos(System.nanoTime() - start)));
        StepReport report = StepReport.of(exchange);
        if (report != null) {
            report.rowsIn.add(in);
            report.rowsOut.add(out);
            report.rejected.add(result.rejected());
        }
        return result;
    }

    private Result sort(
            Exchange exchange, String stepId, @Nullable BatchScope scope, String target, Rows rows, RowStep step)
            throws Exception {
        BatchScope.requireWanted(scope);
        Optional<List<RowHandlers.Handler>> found =
                options.getErrorScope() == ErrorScope.ROW ? RowHandlers.of(exchange, rows.size()) : Optional.empty();
        List<RowHandlers.Handler> handlers = found.orElse(List.of());
        boolean retries = handlers.stream().anyMatch(RowHandlers.Handler::retries);
        // A replay is made of rows that have failed, and many may fail again.
        int tolerated = rows.size() < FEWEST_ROWS_FOR_RATIO || Scopes.replay(exchange) != null
                ? rows.size()
                : (int) (options.getMaxRejectRatio() * rows.size());

        // With retries, only what is still bad after them counts.
        RowStep.Outcome outcome = step.apply(rows, handlers.isEmpty() ? 0 : retries ? rows.size() : tolerated);
        if (outcome.failures().isEmpty()) {
            return finish(exchange, stepId, scope, rows, outcome, Map.of(), Set.of());
        }
        if (scope != null) {
            // A handler gets no row of a batch that may still roll back for the sake of another.
            scope.placeInLine().awaitEarlierBatches();
        }
        RejectedRows batch =
                new RejectedRows(PipelineEvents.routeOf(exchange), stepId, target, options.isLogRowValues(), step);
        RowException first = batch.exception(rows, outcome.failures().get(0));
        if (handlers.isEmpty()) {
            if (found.isPresent()) {
                BatchOutcome.failAll(exchange, first);
            }
            throw first;
        }
        // Before any row is sent off, where that is already certain.
        if (handlers.stream().anyMatch(RowHandlers.Handler::hasSteps)
                && !retries
                && outcome.failures().size() > tolerated) {
            throw new Decided(new TooManyRejectsException(tolerated, rows.size(), first));
        }
        Map<Integer, Optional<Row>> replaced = new HashMap<>();
        Set<Integer> rejected = new HashSet<>();
        try {
            for (RowFailure failure : outcome.failures()) {
                BadRow row = new BadRow(batch, failure.row(), batch.exception(rows, failure));
                Optional.ofNullable(StepReport.of(exchange)).ifPresent(report -> report.failed(row.failure()));
                replaced.put(failure.row(), handle(exchange, scope, handlers, row));
                if (row.recovered().isEmpty() && rejected.add(failure.row()) && rejected.size() > tolerated) {
                    throw new TooManyRejectsException(tolerated, rows.size(), first);
                }
            }
            batch.flush(exchange, scope);
        } catch (Exception e) {
            throw new Decided(e);
        }
        if (!rejected.isEmpty()) {
            LOG.info(
                    "{} of {} rows went to the error handler. First, {}",
                    rejected.size(),
                    rows.size(),
                    first.getMessage());
        }
        return finish(exchange, stepId, scope, rows, outcome, replaced, rejected);
    }

    private static Result finish(
            Exchange exchange,
            String stepId,
            @Nullable BatchScope scope,
            Rows input,
            RowStep.Outcome outcome,
            Map<Integer, Optional<Row>> replaced,
            Set<Integer> rejected)
            throws Decided {
        Supplier<int[]> places = () -> Arrays.stream(outcome.places())
                .filter(row -> !replaced.containsKey(row) || replaced.get(row).isPresent())
                .toArray();
        Rows rows = replaced.isEmpty() ? outcome.passed() : merge(outcome.rows(), places.get(), replaced);
        Trail.pass(exchange, stepId);
        if (outcome.dropped() > 0) {
            LOG.warn(
                    "Step {} dropped {} of {} rows, because its queue was full",
                    stepId,
                    outcome.dropped(),
                    input.size());
            PipelineEvent event =
                    new PipelineEvent.RowsDropped(PipelineEvents.routeOf(exchange), stepId, outcome.dropped());
            CamelContext context = exchange.getContext();
            BatchScope.onceCommitted(scope, () -> PipelineEvents.fire(context, event));
        }
        try {
            Lineage.record(exchange, scope, stepId, input, rows, places, rejected);
        } catch (Exception e) {
            throw new Decided(e);
        }
        return new Result(rows, rejected.size(), !replaced.isEmpty(), outcome.dropped());
    }

    /** The row that takes the bad one's place in the batch, if any does. */
    private static Optional<Row> handle(
            Exchange parent, @Nullable BatchScope scope, List<RowHandlers.Handler> handlers, BadRow row)
            throws Exception {
        Object before = parent.getProperty(Exchange.TO_ENDPOINT);
        Offer offer = offer(parent, scope, handlers, row);
        Exchange single = offer.single();
        if (single.getException() != null) {
            throw single.getException();
        }
        if (single.isRollbackOnly() || single.isRollbackOnlyLast()) {
            throw new RollbackExchangeException(single);
        }
        if (row.recovered().isPresent()) {
            return row.recovered().filter(rows -> !rows.isEmpty()).map(rows -> rows.get(0));
        }
        // A dead letter channel swallows the failure of its own endpoint, and leaves only this trace.
        if (single.getProperty(Exchange.EXCEPTION_CAUGHT) instanceof Exception last
                && Arrays.asList(last.getSuppressed()).contains(row.failure())) {
            PipelineEvents.fire(
                    parent.getContext(),
                    new PipelineEvent.DeadLetterWriteFailed(row.batch().routeId(), last));
            throw last;
        }
        boolean continued = !single.getExchangeExtension().isErrorHandlerHandledSet() && !single.isRouteStop();
        if (!row.isStored()) {
            boolean sent = offer.handler().deadLetterChannel()
                    && !Objects.equals(before, single.getProperty(Exchange.TO_ENDPOINT));
            notStored(single, row, sent);
        }
        return continued ? Optional.of(row.rowIn(single).get(0)) : Optional.empty();
    }

    private static void notStored(Exchange single, BadRow row, boolean sentToChannel) {
        Replay replay = Scopes.replay(single);
        if (replay != null) {
            // A dead letter that fails again must stay, though the handler would let a fresh row go.
            row.batch()
                    .add(
                            replay.store(),
                            FailedExchanges.letters(single, replay.name()).get(0));
            return;
        }
        PipelineEvent event = sentToChannel
                ? new PipelineEvent.RowDeadLettered(
                        FailedExchanges.letters(single, row.batch().routeId()).get(0))
                : new PipelineEvent.RowSkipped(row.batch().routeId(), row.failure());
        row.batch().announce(event);
    }

    /** Gives the row to each handler in turn, until one takes it or fails by itself. Returns that one's exchange. */
    private static Offer offer(
            Exchange parent, @Nullable BatchScope scope, List<RowHandlers.Handler> handlers, BadRow row)
            throws Exception {
        for (int place = 0; ; place++) {
            RowHandlers.Handler handler = handlers.get(place);
            Exchange single = single(parent, handler.route(), row);
            Frame frame = Frame.aside(single, parent, scope);
            try {
                handler.processor().process(single);
            } finally {
                UnitOfWorkHelper.doneUow(single.getUnitOfWork(), single);
                frame.end();
            }
            row.batch().requireSound();
            if (!row.failure().equals(single.getException()) || row.isStored() || place == handlers.size() - 1) {
                return new Offer(handler, single);
            }
        }
    }

    private record Offer(RowHandlers.Handler handler, Exchange single) {}

    private static Exchange single(Exchange parent, Route route, BadRow row) {
        Trail.start(parent);
        Exchange single = ExchangeHelper.createCorrelatedCopy(parent, false);
        single.getMessage().setBody(row.failure().getRow());
        Stream.of(Exchange.REDELIVERED, Exchange.REDELIVERY_COUNTER, Exchange.REDELIVERY_MAX_COUNTER)
                .forEach(single.getMessage()::removeHeader);
        single.removeProperty(Exchange.EXCEPTION_CAUGHT);
        // Copies share this list of handlers at work, so that parallel rows would take each other for a cycle.
        single.removeProperty(Exchange.FATAL_FALLBACK_ERROR_HANDLER);
        single.getExchangeExtension().setErrorHandlerHandled(null);
        single.getExchangeExtension().setFailureHandled(false);
        single.getExchangeExtension().setRedeliveryExhausted(false);
        row.attachTo(single);
        // A unit of work of its own makes the row, not the batch, the original message.
        UnitOfWork work = PluginHelper.getUnitOfWorkFactory(parent.getContext()).createUnitOfWork(single);
        single.getExchangeExtension().setUnitOfWork(work);
        work.pushRoute(route);
        return single;
    }

    private static Rows merge(Rows rows, int[] places, Map<Integer, Optional<Row>> replaced) {
        if (replaced.values().stream().allMatch(Optional::isEmpty)) {
            return rows.select(places);
        }
        return Rows.of(Arrays.stream(places)
                .mapToObj(row -> replaced.getOrDefault(row, Optional.empty()).orElse(rows.get(row)))
                .toList());
    }
}
