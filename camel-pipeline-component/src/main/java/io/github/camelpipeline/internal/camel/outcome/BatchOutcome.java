package io.github.camelpipeline.internal.camel.outcome;

import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.internal.batch.FirstLoad;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.transaction.ReaderMustStop;
import io.github.camelpipeline.internal.transaction.UndoableScope;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePropertyKey;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.SafeCopyProperty;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether one batch may commit. A batch is a reader's, or a stay within {@code pipelineTransaction}.
 *
 * <ol>
 *   <li>It commits only when every exchange in it has ended, and has succeeded or had its failure taken by a handler
 *       that the user wrote. The {@link Frame}s keep that account, and report here.
 *   <li>Work that comes after a rollback is refused. After a commit it is allowed only to copies that have left.
 *   <li>What a try wrote is undone before Camel tries again.
 *   <li>Only we end the transaction; {@link JoinedSqlStep} sees to that.
 *   <li>A bad row that no handler takes alone fails the batch.
 * </ol>
 */
public final class BatchOutcome implements SafeCopyProperty, AutoCloseable {
    private static final String POLLED = "CamelPipelinePolled";

    private final RouteWatch watch;
    private final BatchScope scope;
    private final List<Database> sources;
    private final @Nullable BatchOutcome outer;
    private final Frame root;

    private BatchOutcome(Exchange exchange, @Nullable Frame caller, BatchScope scope, List<Database> sources) {
        this.watch = RouteWatch.of(exchange.getContext());
        this.scope = scope;
        this.sources = sources;
        this.outer = caller == null ? null : caller.outcome;
        this.root = new Frame(Frame.Role.BATCH, exchange, caller, caller, this, scope);
        watch.locks().begin(root);
    }

    /**
     * Puts an exchange into a batch.
     *
     * @param sources other databases than the scope's, whose outages no handler may take either
     */
    public static BatchOutcome begin(Exchange exchange, BatchScope scope, List<Database> sources) {
        BatchOutcome outcome = new BatchOutcome(exchange, Branches.frameOf(exchange), scope, sources);
        outcome.root.push(false);
        Scopes.show(exchange, scope);
        return outcome;
    }

    /** Puts the rest of an exchange's way into a batch that it has polled.  Its owner goes on in that batch. */
    public static BatchOutcome beginAfterPoll(
            Exchange polling, Exchange owner, BatchScope scope, List<Database> sources) {
        BatchOutcome outcome = new BatchOutcome(owner, null, scope, sources);
        polling.getExchangeExtension().setSafeCopyProperty(POLLED, outcome);
        // A strategy may pass on the rows alone, so each exchange on the way to the owner is told.
        for (Frame frame = Frame.current(polling);
                frame != null;
                frame = frame.exchange.equals(owner) ? null : frame.caller()) {
            frame.exchange.getExchangeExtension().setSafeCopyProperty(POLLED, outcome);
        }
        return outcome;
    }

    static Optional<Frame> polledBy(Exchange exchange) {
        return exchange.getExchangeExtension().getSafeCopyProperty(POLLED, Object.class) instanceof BatchOutcome polled
                        && !polled.root.hasEnded()
                ? Optional.of(polled.root)
                : Optional.empty();
    }

    static void failPolled(Exchange exchange) {
        polledBy(exchange)
                .map(root -> root.outcome)
                .ifPresent(polled ->
                        polled.fail(new CancellationException("The steps that polled the batch are tried again")));
    }

    /** Takes the steps that an exchange is in out of a polled batch, which is to commit before the next poll. */
    public void letGo(Exchange polling) {
        for (Frame frame = Frame.current(polling); frame != null && equals(frame.outcome); frame = frame.caller()) {
            frame.leaveBatch();
        }
    }

    /** The exchange that goes on with this one's result: the outermost, short of a split and of a queue. */
    public static Exchange ownerOf(Exchange exchange) {
        Exchange owner = exchange;
        for (Frame frame = Frame.current(exchange); frame != null; frame = frame.caller()) {
            RouteStep step = frame.step();
            if (step != null && step.kind() == RouteStep.Kind.SPLIT) {
                break;
            }
            owner = frame.exchange;
            if (frame.hasLeft() || frame.role == Frame.Role.ASIDE) {
                break;
            }
        }
        return owner;
    }

    /** Fails every batch that the exchange is in, whatever a handler goes on to do. */
    public static void failAll(Exchange exchange, Exception cause) {
        Frame frame = Frame.current(exchange);
        for (BatchOutcome batch = frame == null ? null : frame.outcome; batch != null; batch = batch.outer) {
            batch.fail(cause);
        }
    }

    void fail(Exception cause) {
        scope.markRollbackOnly(cause);
    }

    boolean isOutage(Throwable failure) {
        return ExchangeFailures.isOutage(
                failure,
                Stream.concat(sources.stream(), scope.database().stream()).toList());
    }

    /** Looks at a failure that a handler has taken for a whole exchange. */
    void review(Frame frame, Exception caught) {
        Exchange exchange = frame.exchange;
        if (exchange.getProperty(FirstLoad.PROPERTY) instanceof FirstLoad load) {
            // The steps may have missed these rows.
            scope.afterCommit(load::spoil);
        }
        // Letters that are not stored again would count as replayed.
        boolean dropsLetters = Scopes.replay(exchange) != null && !Scopes.isStored(exchange);
        if (ExchangeFailures.isHandled(exchange) && (dropsLetters || isOutage(caught))) {
            fail(caught);
        }
    }

    /** Undoes a try that is to be repeated. If that cannot be done, the batch must not commit. */
    static void undo(Frame frame, UndoableScope failed) {
        Exception problem;
        try {
            if (failed.undo()) {
                return;
            }

            problem = new RuntimeCamelException(
                    "The batch cannot commit: " + frame.label()
                            + " is tried again, but what it wrote cannot be undone, since a parallel branch has written after it."
                            + " Remove parallelProcessing, or redeliver single steps and not a whole sub-route",
                    frame.exchange.getProperty(ExchangePropertyKey.EXCEPTION_CAUGHT, Throwable.class));
        } catch (SQLException | RuntimeException e) {
            problem = e;
        }
        failed.markRollbackOnly(problem);
        for (BatchOutcome batch = frame.outcome; batch != null; batch = batch.outer) {
            batch.fail(problem);
        }
    }

    /** Takes the exchange out of the batch, and throws why that must not commit, if there is a reason. */
    public void requireCommittable() throws Exception {
        Exchange exchange = root.exchange;
        boolean quiet = root.closeChildren();
        Exception dropped = root.branchFailure != null ? root.branchFailure : root.untaken(root.failure);
        close();
        Exception own = ExchangeFailures.of(exchange);
        Exception cause = scope.rollbackCause().orElse(null);
        boolean outageFirst = own instanceof OutageException && (cause == null || !ReaderMustStop.marks(cause));
        Exception failure = outageFirst ? own : cause != null ? cause : own != null ? own : dropped;
        if (failure != null) {
            throw failure;
        }
        if (!quiet) {
            throw new RuntimeCamelException("The batch cannot commit, since a copy of its exchange is still at work:"
                    + " wait for it, or hand it to seda: if the batch need not");
        }
    }

    @Override
    public void close() {
        if (!root.hasEnded()) {
            Frame caller = root.caller();
            Scopes.show(root.exchange, caller == null ? null : caller.scope());
        }
        root.end();
        watch.locks().end(root);
    }

    @Override
    public SafeCopyProperty safeCopy() {
        return this;
    }
}
