package io.github.camelpipeline.internal.camel.outcome;

import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePropertyKey;
import org.jspecify.annotations.Nullable;

/** Gives each copy of an exchange a frame of its own when it first goes to work, and frames to calls of endpoints. */
final class Branches {
    /** Endpoints that put a copy into a queue. */
    private static final Pattern QUEUE = Pattern.compile("(seda|disruptor|stub|reactive-streams):.*", Pattern.DOTALL);

    private Branches() {}

    /** The exchange's own innermost frame; null if it is in none. */
    static @Nullable Frame frameOf(Exchange exchange) {
        Frame carried = Frame.current(exchange);
        if (carried == null || carried.isOf(exchange)) {
            return carried;
        }
        // A routing slip copies the exchange of its last hop.
        Frame origin = carried.role == Frame.Role.BRANCH && !carried.hasLeft()
                ? Objects.requireNonNullElse(carried.caller(), carried)
                : carried;
        if (hasLeft(exchange, origin)) {
            Frame left = new Frame(
                    Frame.Role.BRANCH,
                    exchange,
                    origin.hasLeft() || (origin.hasEnded() && !origin.leaves) ? null : origin,
                    null,
                    null,
                    origin.scope());
            left.leaves = true;
            return left.push(false);
        }
        boolean repeatable = origin.scope() != null && redelivers(origin);
        if (origin instanceof StepFrame step && origin.isInBatch()) {
            repeatable |= step.beforeBranch(exchange);
        }
        return new Frame(Frame.Role.BRANCH, exchange, origin, origin).push(repeatable);
    }

    private static boolean hasLeft(Exchange copy, Frame origin) {
        // The next hop of a routing slip is a copy too, but keeps the id.
        return (origin.leaves
                        && (origin.role != Frame.Role.CALL
                                || !copy.getExchangeId().equals(origin.exchange.getExchangeId())))
                || (copy.getProperty(ExchangePropertyKey.ON_COMPLETION) != null
                        && origin.exchange.getProperty(ExchangePropertyKey.ON_COMPLETION) == null)
                || (!origin.isInBatch() && origin.hasEnded());
    }

    private static boolean redelivers(Frame frame) {
        RouteStep step = frame.enclosingStep();
        return step != null && step.route().redelivers();
    }

    static void beginCall(Exchange exchange, Endpoint endpoint) {
        Frame caller = frameOf(exchange);
        if (caller != null) {
            Frame call = new Frame(Frame.Role.CALL, exchange, caller, caller);

            call.leaves = QUEUE.matcher(endpoint.getEndpointUri()).matches();
            // A recipientList or a routing slip redelivers within the call. The slip's first hop is no copy.
            call.push(caller.scope() != null && redelivers(caller));
        }
    }

    /** The endpoint may have left a copy's frame on the exchange, together with that copy's result. */
    static void endCall(Exchange exchange) {
        for (Frame frame = Frame.current(exchange); frame != null; frame = frame.caller()) {
            if (frame.isOf(exchange)) {
                if (frame.role == Frame.Role.CALL) {
                    frame.end();
                }
                return;
            }
        }
    }

    /** Ends a copy's branch with its unit of work, before an aggregation strategy can change its result. */
    static void endBranch(Exchange exchange) {
        Frame frame = Frame.current(exchange);
        if (frame != null && frame.role == Frame.Role.BRANCH && frame.isOf(exchange)) {
            frame.end();
        }
    }

    /** The frame in which an error handler works. A Kamelet's copy may have left its own frames on the exchange. */
    static @Nullable Frame ownFrame(Exchange exchange) {
        Frame frame = Frame.current(exchange);
        while (frame != null && !frame.isOf(exchange)) {
            frame = frame.caller();
        }
        if (frame != null) {
            Frame.carry(exchange, frame);
        }
        return frame;
    }
}
