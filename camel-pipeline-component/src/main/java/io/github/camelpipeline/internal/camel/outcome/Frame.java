package io.github.camelpipeline.internal.camel.outcome;

import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.internal.transaction.UndoableScope;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePropertyKey;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.SafeCopyProperty;
import org.jspecify.annotations.Nullable;

/**
 * One entry in an exchange's call stack: its stay in a batch, a step, a branch, or a call to an endpoint.
 *
 * <p>The exchange carries its innermost frame, and so does each copy of it. A copy that goes to work gets a branch
 * below that frame. So the frames of a batch form a tree, in which each tells its parent how it ended. A frame is kept
 * where no step of a route can remove it.
 */
public class Frame implements SafeCopyProperty {
    private static final String KEY = "CamelPipelineFrame";
    private static final SafeCopyProperty NONE = new SafeCopyProperty() {
        @Override
        public SafeCopyProperty safeCopy() {
            return this;
        }
    };

    enum Role {
        BATCH,
        STEP,
        /** A copy of the exchange, from its first step to its last. */
        BRANCH,
        /** A call to an endpoint. For recipientList and routingSlip, the error handler works within it. */
        CALL,
        /** An exchange of our own making, such as a bad row's. Its maker deals with its failure. */
        ASIDE
    }

    final Role role;
    final Exchange exchange;

    /** Null outside any batch, and in a copy that has left it. */
    volatile @Nullable BatchOutcome outcome;

    /** The frame that answers for this one. It is the caller, except in the first steps after pollEnrich. */
    private volatile @Nullable Frame parent;

    private volatile @Nullable BatchScope outerScope;
    private final Set<Frame> open = new HashSet<>(2);
    private final @Nullable Object caughtBefore;
    private volatile @Nullable Frame caller;
    private volatile @Nullable BatchScope scope;
    private volatile boolean ended;

    /** Whether copies made here go their own way. */
    volatile boolean leaves;

    /** The failure that the route's error handler is working on in this frame. */
    volatile @Nullable Exception handling;

    /** The latest failure of a frame within this one, on the same exchange. */
    volatile @Nullable Exception failure;

    /** The failure of a copy of the exchange, which no handler has taken. */
    volatile @Nullable Exception branchFailure;

    volatile Thread thread = Thread.currentThread();
    volatile long began = System.nanoTime();

    Frame(
            Role role,
            Exchange exchange,
            @Nullable Frame caller,
            @Nullable Frame parent,
            @Nullable BatchOutcome outcome,
            @Nullable BatchScope scope) {
        this.role = role;
        this.exchange = exchange;
        this.caller = caller;
        this.parent = outcome == null ? null : parent;
        this.outcome = outcome;
        this.outerScope = scope;
        this.scope = scope;
        this.caughtBefore = exchange.getProperty(ExchangePropertyKey.EXCEPTION_CAUGHT);
    }

    Frame(Role role, Exchange exchange, @Nullable Frame caller, @Nullable Frame parent) {
        this(
                role,
                exchange,
                caller,
                parent,
                parent == null ? null : parent.outcome,
                parent == null ? null : parent.scope);
    }

    /** The innermost frame that an exchange carries. For a fresh copy, that is still one of the original's. */
    public static @Nullable Frame current(Exchange exchange) {
        return exchange.getExchangeExtension().getSafeCopyProperty(KEY, Object.class) instanceof Frame frame
                ? frame
                : null;
    }

    static void carry(Exchange exchange, @Nullable Frame frame) {
        exchange.getExchangeExtension().setSafeCopyProperty(KEY, frame == null ? NONE : frame);
    }

    /** Gives an exchange of our own making a frame within another's, and a scope for its steps. */
    public static Frame aside(Exchange exchange, Exchange origin, @Nullable BatchScope scope) {
        Frame caller = current(origin);
        Scopes.show(exchange, scope);
        return new Frame(Role.ASIDE, exchange, caller, caller, caller == null ? null : caller.outcome, scope)
                .push(false);
    }

    /** Makes this the exchange's innermost frame. A try that may be repeated gets a scope that can be undone. */
    final Frame push(boolean repeatable) {
        BatchScope outer = outerScope;
        if (parent != null) {
            synchronized (parent.open) {
                parent.open.add(this);
            }
        }
        if (outer != null && outcome != null && isLate()) {
            scope = UndoableScope.refusing(outer);
        } else if (outer != null && repeatable) {
            scope = new UndoableScope(outer);
        }
        carry(exchange, this);
        return this;
    }

    private boolean isLate() {
        for (Frame frame = parent; frame != null; frame = frame.parent) {
            if (frame.ended) {
                return true;
            }
        }
        return false;
    }

    /** Learns that an error handler tries again. Work is undone only if it is certain to be repeated. */
    final void redelivered() {
        BatchScope current = scope;
        if (role == Role.ASIDE || role == Role.BATCH) {
            return;
        }
        UndoableScope own = current instanceof UndoableScope undoable && !undoable.equals(outerScope) ? undoable : null;
        if (current == null || (own != null && isRepeatedWhole())) {
            beginAgain();
        } else if (outcome != null && (own != null ? own.hasWritten() : current.hasWork())) {
            outcome.fail(new RuntimeCamelException(
                    "The batch cannot commit, since a policy at " + label()
                            + " tries again after rows were written: leave redelivery to the route's error handler",
                    exchange.getProperty(ExchangePropertyKey.EXCEPTION_CAUGHT, Throwable.class)));
        }
    }

    /** Whether a handler that redelivers in this frame repeats all that the frame has done. */
    boolean isRepeatedWhole() {
        return true;
    }

    /** Undoes what the try that failed has written, before Camel begins another. */
    void beginAgain() {
        BatchScope outer = outerScope;
        if (outer != null) {
            closeChildren();
            undo();
            scope = isLate() ? UndoableScope.refusing(outer) : new UndoableScope(outer);
        }
        failure = null;
        branchFailure = null;
        thread = Thread.currentThread();
        began = System.nanoTime();
    }

    final void undo() {
        if (scope instanceof UndoableScope failed && !failed.equals(outerScope)) {
            BatchOutcome.undo(this, failed);
        }
    }

    /** Ends the frame, and tells its parent of a failure that nobody has taken. */
    public void end() {
        if (ended) {
            return;
        }
        Exception own = ExchangeFailures.of(exchange);
        if (outcome != null && role != Role.ASIDE) {
            closeChildren();
            if (own == null
                    && exchange.getProperty(ExchangePropertyKey.EXCEPTION_CAUGHT) instanceof Exception caught
                    && !caught.equals(caughtBefore)) {
                outcome.review(this, caught);
            }
            if (parent != null && role != Role.BATCH) {
                report(parent, own);
            }
        }
        discard();
        if (role != Role.BRANCH) {
            carry(exchange, caller);
        }
        if (leaves && role != Role.BRANCH) {
            // A route that feeds its own queue would otherwise keep all its frames for ever.
            caller = null;
        }
    }

    private void report(Frame to, @Nullable Exception own) {
        if (role == Role.BRANCH) {
            // A strategy may have cleared the exception by now, so only a handler's trace counts.
            to.noteBranchFailure(own != null ? own : untaken(failure));
        } else if (own != null) {
            to.failure = own;
        }
        if (role != Role.STEP) {
            to.noteBranchFailure(untaken(branchFailure));
        }
    }

    final @Nullable Exception untaken(@Nullable Exception thrown) {
        return thrown == null || ExchangeFailures.wasTaken(exchange, thrown) ? null : thrown;
    }

    /** Keeps the first, unless a later one is an outage, for which the batch must be tried again. */
    private synchronized void noteBranchFailure(@Nullable Exception thrown) {
        if (thrown != null && (branchFailure == null || (outcome != null && outcome.isOutage(thrown)))) {
            branchFailure = thrown;
        }
    }

    /** Ends the frame without a word to its parent. */
    final void discard() {
        ended = true;
        leaveParent();
    }

    final void leaveBatch() {
        leaveParent();
        outcome = null;
        parent = null;
        outerScope = null;
        scope = null;
    }

    private void leaveParent() {
        if (scope instanceof UndoableScope own && !own.equals(outerScope)) {
            own.keep();
        }
        if (parent != null) {
            synchronized (parent.open) {
                parent.open.remove(this);
            }
        }
    }

    /** Ends the branches that have come to rest. Returns false if anything within this frame is still at work. */
    final boolean closeChildren() {
        boolean quiet = true;
        for (Frame child : children()) {
            if (child.role == Role.BRANCH && child.closeChildren()) {
                child.end();
            } else {
                quiet = false;
            }
        }
        return quiet;
    }

    /** The frames directly within this one that have not ended. They are known only within a batch. */
    final List<Frame> children() {
        synchronized (open) {
            return List.copyOf(open);
        }
    }

    final boolean hasEnded() {
        return ended;
    }

    final boolean isOf(Exchange other) {
        return exchange.equals(other) && !ended;
    }

    public final @Nullable Frame caller() {
        return caller;
    }

    public final @Nullable BatchScope scope() {
        return scope;
    }

    /** The step, if this frame is one's. */
    public @Nullable RouteStep step() {
        return null;
    }

    /** The nearest step at or around this frame. */
    final @Nullable RouteStep enclosingStep() {
        Frame outer = caller;
        return step() != null || outer == null ? step() : outer.enclosingStep();
    }

    /** Names the nearest step, for a message. */
    String label() {
        Frame outer = caller;
        return outer == null ? "a step" : outer.label();
    }

    /** Whether the frames within this one are the steps of an error handler, or a bad row's. */
    public final boolean isHandling() {
        return handling != null || role == Role.ASIDE;
    }

    /** Whether this frame is a copy that has gone its own way, so that its callers no longer answer for it. */
    public final boolean hasLeft() {
        return role == Role.BRANCH && leaves;
    }

    /** Whether a batch answers for this frame. */
    public final boolean isInBatch() {
        return outcome != null;
    }

    @Override
    public final SafeCopyProperty safeCopy() {
        return this;
    }
}
