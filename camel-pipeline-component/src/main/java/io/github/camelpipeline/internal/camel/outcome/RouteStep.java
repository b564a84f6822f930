package io.github.camelpipeline.internal.camel.outcome;

import java.time.Duration;
import java.util.List;
import org.apache.camel.Processor;
import org.apache.camel.processor.MulticastProcessor;
import org.apache.camel.processor.Pipeline;
import org.apache.camel.processor.RecipientList;
import org.apache.camel.processor.Resequencer;
import org.apache.camel.processor.Splitter;
import org.apache.camel.processor.StreamResequencer;
import org.apache.camel.processor.TryProcessor;
import org.apache.camel.processor.WireTapProcessor;
import org.apache.camel.processor.aggregate.AggregateProcessor;
import org.apache.camel.processor.idempotent.IdempotentConsumer;
import org.apache.camel.processor.loadbalancer.FailOverLoadBalancer;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one step of a route before any exchange comes.
 *
 * @param guard the doTry or circuit breaker in whose main block the step stands
 * @param mayWrite whether it, or a step within it, could reach a table or one of our endpoints
 */
public record RouteStep(WatchedRoute route, Kind kind, Branching branching, boolean mayWrite, @Nullable Guard guard) {
    /** The patterns that differ in what they do with a failure or with a copy of the exchange. */
    public enum Kind {
        SPLIT,
        /** Multicast and recipientList. */
        FAN_OUT,
        FAILOVER,
        TRY,
        CIRCUIT_BREAKER,
        /** Its copies go their own way, and the batch does not wait for them. */
        LEAVING,
        IDEMPOTENT,
        /** A bean or a processor, which may handle the failure of an endpoint that it calls. */
        USER_CODE,
        OTHER
    }

    /** The options of a split, multicast or recipientList. A timeout of zero is none. */
    record Branching(boolean parallel, boolean stopsOnException, Duration timeout) {
        static final Branching NONE = new Branching(false, false, Duration.ZERO);
    }

    /**
     * What takes the failures of a block.
     *
     * @param clauses the doCatch clauses, or the fallback
     * @param id that of the doTry; null for a circuit breaker
     */
    public record Guard(List<Processor> clauses, @Nullable String id) {}

    static Kind kindOf(Processor processor) {
        if (processor instanceof Splitter) {
            return Kind.SPLIT;
        } else if (processor instanceof MulticastProcessor || recipientsOf(processor) != null) {
            return Kind.FAN_OUT;
        } else if (processor instanceof FailOverLoadBalancer) {
            return Kind.FAILOVER;
        } else if (processor instanceof TryProcessor) {
            return Kind.TRY;
        } else if (processor instanceof IdempotentConsumer) {
            return Kind.IDEMPOTENT;
        } else if (processor instanceof WireTapProcessor
                || processor instanceof AggregateProcessor
                || processor instanceof Resequencer
                || processor instanceof StreamResequencer) {
            return Kind.LEAVING;
        }
        // By name, since these live in optional components.
        return switch (processor.getClass().getSimpleName()) {
            case "ResilienceProcessor", "FaultToleranceProcessor" -> Kind.CIRCUIT_BREAKER;
            case "BeanProcessor", "DelegateSyncProcessor", "DelegateAsyncProcessor" -> Kind.USER_CODE;
            default -> Kind.OTHER;
        };
    }

    static Branching branchingOf(Processor processor) {
        if (processor instanceof MulticastProcessor multicast) {
            return new Branching(
                    multicast.isParallelProcessing(),
                    multicast.isStopOnException(),
                    Duration.ofMillis(multicast.getTimeout()));
        }
        RecipientList list = recipientsOf(processor);
        return list == null
                ? Branching.NONE
                : new Branching(
                        list.isParallelProcessing() || list.getExecutorService() != null,
                        list.isStopOnException(),
                        Duration.ofMillis(list.getTimeout()));
    }

    /** Camel builds a recipientList as a pipeline of its expression and the list. */
    private static @Nullable RecipientList recipientsOf(Processor processor) {
        List<Processor> parts =
                processor instanceof Pipeline pipeline && pipeline.hasNext() ? pipeline.next() : List.of(processor);
        return parts.get(parts.size() - 1) instanceof RecipientList list ? list : null;
    }
}
