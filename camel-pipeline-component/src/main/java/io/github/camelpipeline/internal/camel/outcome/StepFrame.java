package io.github.camelpipeline.internal.camel.outcome;

import io.github.camelpipeline.internal.transaction.BatchScope;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePropertyKey;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.processor.idempotent.IdempotentOnCompletion;
import org.apache.camel.spi.Synchronization;
import org.jspecify.annotations.Nullable;

/** An exchange's stay in one step. When a try ends, it finds the rows that the step's pattern has let fall. */
final class StepFrame extends Frame {
    private final RouteStep step;
    private final @Nullable String id;
    private final @Nullable Object bodyBefore;
    private final boolean handledBefore;
    private final List<Synchronization> keysBefore;
    private volatile boolean branched;
    private volatile boolean sentLastPart;
    private volatile boolean fellBack;
    private volatile boolean tryEnded;
    private volatile @Nullable Exception lastFailure;

    private StepFrame(Exchange exchange, @Nullable Frame caller, @Nullable Frame parent, RouteStep step) {
        super(Role.STEP, exchange, caller, parent);
        this.step = step;
        this.id = exchange.getExchangeExtension().getHistoryNodeId();
        this.leaves = step.kind() == RouteStep.Kind.LEAVING;
        this.bodyBefore = outcome != null && step.kind() == RouteStep.Kind.SPLIT
                ? exchange.getMessage().getBody()
                : null;
        this.handledBefore = ExchangeFailures.isHandled(exchange);
        this.keysBefore = idempotentKeys();
    }

    static StepFrame begin(Exchange exchange, RouteStep step) {
        Frame caller = Branches.frameOf(exchange);
        if (caller instanceof StepFrame outer
                && outer.step.kind() == RouteStep.Kind.CIRCUIT_BREAKER
                && outer.handling == null) {
            // The main block runs on a copy, so a step on the exchange itself is the fallback's.
            outer.fallBack();
        }
        Frame parent = caller == null || caller.scope() == null
                ? BatchOutcome.polledBy(exchange).orElse(caller)
                : caller;
        StepFrame frame = new StepFrame(exchange, caller, parent, step);
        frame.push(frame.scope() != null && step.route().redelivers());
        return frame;
    }

    boolean isAt(RouteStep other) {
        return step.equals(other);
    }

    @Override
    public RouteStep step() {
        return step;
    }

    @Override
    String label() {
        return "step " + id + " of route " + step.route().route().getId();
    }

    /** Learns of a new branch. Returns whether the pattern itself may replace that branch by another. */
    boolean beforeBranch(Exchange copy) {
        branched = true;
        sentLastPart |= Boolean.TRUE.equals(copy.getProperty(ExchangePropertyKey.SPLIT_COMPLETE));
        if (step.kind() == RouteStep.Kind.FAILOVER) {
            for (Frame failed : children()) {
                failed.undo();
                failed.discard();
            }
            return true;
        }
        if ((step.kind() == RouteStep.Kind.SPLIT || step.kind() == RouteStep.Kind.FAN_OUT)
                && !step.branching().parallel()) {
            closeChildren();
        }
        return false;
    }

    private void fallBack() {
        if (fellBack || outcome == null) {
            return;
        }
        fellBack = true;
        if (!closeChildren()) {
            if (step.mayWrite()) {
                outcome.fail(abandoned());
            }
            children().forEach(Frame::discard);
        }
        branchFailure = null;
    }

    @Override
    void beginAgain() {
        super.beginAgain();
        branched = false;
        sentLastPart = false;
        fellBack = false;
        tryEnded = false;
    }

    /** Before the try has ended, the handler is one within the step that we do not know. */
    @Override
    boolean isRepeatedWhole() {
        return tryEnded;
    }

    /** A failure that the step's error handler has taken, or continued from, has kept the rows from the step. */
    @Override
    public void end() {
        Exception taken = lastFailure;
        if (taken != null && outcome != null && ExchangeFailures.of(exchange) == null && losesLetters()) {
            outcome.fail(taken);
        }
        super.end();
    }

    /** In a replay, letters that miss a writer and are not stored again would count as replayed. */
    private boolean losesLetters() {
        return step.mayWrite() && Scopes.replay(exchange) != null && !Scopes.isStored(exchange);
    }

    /** Looks at the result of a try before the step's error handler does. */
    void endTry() {
        carry(exchange, this);
        tryEnded = true;
        if (outcome == null) {
            return;
        }
        forgetKeysOnRollback();
        Exception own = ExchangeFailures.of(exchange);
        lastFailure = own;
        // A queue's reply may have hidden the frame of the call from its last event.
        children().stream()
                .filter(call -> call.role == Role.CALL && call.isOf(exchange))
                .forEach(Frame::end);
        carry(exchange, this);
        Exception lost;
        if (own != null && hasMixedUpRoutes(own)) {
            lost = new RuntimeCamelException(
                    "The batch cannot commit, since Camel took " + label()
                            + " for a step of another route. Parallel branches that call other routes cannot share"
                            + " a unit of work: remove shareUnitOfWork or parallelProcessing",
                    own);
        } else if (!closeChildren() || hasTimedOut()) {
            lost = own != null ? own : abandoned();
        } else {
            lost = own != null ? hiddenBy(own, outcome) : dropped(outcome);
        }
        if (lost != null) {
            outcome.fail(lost);
        }
        failure = null;
        branchFailure = null;
    }

    /** A shared unit of work has one stack of routes for all branches. The failure that follows is no fault of the rows. */
    private static boolean hasMixedUpRoutes(Exception failure) {
        return failure instanceof UnsupportedOperationException
                && "Is this really correct ?".equals(failure.getMessage());
    }

    /** Camel leaves no trace of a timeout, and parts that had not begun leave none either. So only the clock tells. */
    private boolean hasTimedOut() {
        Duration timeout = step.branching().timeout();
        return !timeout.isZero() && System.nanoTime() - began >= timeout.toNanos();
    }

    private Exception abandoned() {
        return new RuntimeCamelException("The batch cannot commit, since " + label()
                + " went on without a branch that had not ended: raise or remove its timeout");
    }

    /** A branch's failure that would be lost if a handler took the step's own. */
    private @Nullable Exception hiddenBy(Exception own, BatchOutcome batch) {
        Exception branch = branchFailure;
        if (branch == null) {
            return null;
        }
        // A handler around the split would get the strategy's body, which need not hold the part that failed.
        boolean otherBody = step.kind() == RouteStep.Kind.SPLIT && !isBody(bodyBefore);
        return otherBody || (batch.isOutage(branch) && !batch.isOutage(own)) ? branch : null;
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean isBody(@Nullable Object body) {
        return exchange.getMessage().getBody() == body;
    }

    /** The failure that a step which ended well has made disappear. */
    private @Nullable Exception dropped(BatchOutcome batch) {
        Exception branch = branchFailure;
        if (branch != null && (step.kind() != RouteStep.Kind.USER_CODE || batch.isOutage(branch))) {
            return branch;
        }
        Exception inner = failure;
        return switch (step.kind()) {
            case TRY -> inner != null && (batch.isOutage(inner) || losesLetters()) ? inner : null;
            case USER_CODE -> null;
            case SPLIT -> unsentParts();
            case CIRCUIT_BREAKER -> skippedByBreaker();
            default -> untaken(inner);
        };
    }

    private @Nullable Exception skippedByBreaker() {
        if (fellBack && losesLetters()) {
            return new RuntimeCamelException("The replay cannot commit, since the fallback of " + label()
                    + " has taken dead letters and not kept them: send them to pipeline-dead-letter: there");
        }
        return branched || fellBack
                ? null
                : new RuntimeCamelException("The batch cannot commit, since the circuit breaker in " + label()
                        + " is open and has skipped its rows: give it an onFallback that keeps them");
    }

    /** A handler that takes one part must not end the route for the others. */
    private @Nullable Exception unsentParts() {
        boolean partWasHandled = !handledBefore && ExchangeFailures.isHandled(exchange);
        if (step.branching().stopsOnException()
                && (partWasHandled || exchange.isRouteStop())
                && (step.branching().parallel() || !sentLastPart)) {
            return new RuntimeCamelException(
                    "The batch cannot commit, since " + label()
                            + " stopped at a part that a handler took, and never sent the others: remove stopOnException",
                    exchange.getProperty(ExchangePropertyKey.EXCEPTION_CAUGHT, Throwable.class));
        }
        // Camel makes the part at which it stopped the result, so later steps would get that part's rows alone.
        if ((partWasHandled || exchange.isRouteStop()) && step.branching().stopsOnException() && !isBody(bodyBefore)) {
            return new RuntimeCamelException(
                    "The batch cannot commit, since " + label()
                            + " stopped at a part that a handler took, and dropped the others: remove stopOnException",
                    exchange.getProperty(ExchangePropertyKey.EXCEPTION_CAUGHT, Throwable.class));
        }
        exchange.setRouteStop(false);
        if (partWasHandled) {
            exchange.getExchangeExtension().setErrorHandlerHandled(null);
            exchange.getExchangeExtension().setFailureHandled(false);
        }
        return null;
    }

    /** An idempotent consumer would take the rows for duplicates when they come again. */
    private void forgetKeysOnRollback() {
        BatchScope scope = scope();
        for (Synchronization key : idempotentKeys()) {
            if (scope != null && !keysBefore.contains(key)) {
                scope.afterRollback(() -> key.onFailure(exchange));
            }
        }
    }

    private List<Synchronization> idempotentKeys() {
        if (outcome == null || step.kind() != RouteStep.Kind.IDEMPOTENT || exchange.getUnitOfWork() == null) {
            return List.of();
        }
        // A unit of work shows what it has only to the filter of a handover.
        List<Synchronization> keys = new ArrayList<>();
        exchange.getUnitOfWork().handoverSynchronization(exchange, waiting -> {
            if (waiting instanceof IdempotentOnCompletion) {
                keys.add(waiting);
            }
            return false;
        });
        return keys;
    }
}
