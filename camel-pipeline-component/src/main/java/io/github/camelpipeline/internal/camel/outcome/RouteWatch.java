package io.github.camelpipeline.internal.camel.outcome;

import io.github.camelpipeline.internal.database.connection.Database;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePropertyKey;
import org.apache.camel.Route;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.spi.InterceptSendToEndpoint;
import org.apache.camel.support.EventNotifierSupport;
import org.apache.camel.support.LifecycleStrategySupport;
import org.apache.camel.support.service.ServiceHelper;

/** Watches every route of a context, since any of them may be called from a batch. There is one for each context. */
public final class RouteWatch extends EventNotifierSupport {
    private final Map<Route, WatchedRoute> routes = new ConcurrentHashMap<>();
    private final Set<Endpoint> intercepted =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
    private final UnjoinedSql unjoinedSql = new UnjoinedSql();
    private final LockWaits locks;

    private RouteWatch(CamelContext context) {
        this.locks = new LockWaits(context);
        setIgnoreCamelContextEvents(true);
        setIgnoreRouteEvents(true);
        setIgnoreServiceEvents(true);
        setIgnoreStepEvents(true);
        setIgnoreExchangeCreatedEvent(true);
    }

    /** The context's watch. The first call starts it, on the routes that are there and on all later ones. */
    public static RouteWatch of(CamelContext context) {
        RouteWatch known = context.getCamelContextExtension().getContextPlugin(RouteWatch.class);
        return known != null && known.isStarted() ? known : install(context);
    }

    private static synchronized RouteWatch install(CamelContext context) {
        RouteWatch known = context.getCamelContextExtension().getContextPlugin(RouteWatch.class);
        RouteWatch watch = known != null ? known : new RouteWatch(context);
        if (!context.getManagementStrategy().getEventNotifiers().contains(watch)) {
            context.getManagementStrategy().addEventNotifier(watch);
        }
        if (known == null) {
            context.addLifecycleStrategy(new LifecycleStrategySupport() {
                @Override
                public void onRoutesAdd(Collection<Route> added) {
                    added.forEach(watch::watched);
                }

                @Override
                public void onRoutesRemove(Collection<Route> removed) {
                    removed.forEach(watch.routes::remove);
                }
            });
            context.getRoutes().forEach(watch::watched);
            context.getCamelContextExtension().addContextPlugin(RouteWatch.class, watch);
        }
        ServiceHelper.startService(watch);
        return watch;
    }

    public WatchedRoute watched(Route route) {
        return routes.computeIfAbsent(route, StepWrapping::wrap);
    }

    /** Refuses a reader's route that would hold two transactions on the checkpoint's database. */
    public void refuseSecondTransaction(Route route, Database checkpoint) {
        UnjoinedSql.refuseIfTransacted(watched(route), checkpoint);
    }

    LockWaits locks() {
        return locks;
    }

    @Override
    public void notify(CamelEvent event) {
        if (!(event instanceof CamelEvent.ExchangeEvent about)) {
            return;
        }
        Exchange exchange = about.getExchange();
        if (event instanceof CamelEvent.ExchangeSendingEvent sending) {
            Branches.beginCall(exchange, sending.getEndpoint());
            watchInterceptor(exchange, sending.getEndpoint());
            unjoinedSql.before(exchange, sending.getEndpoint());
        } else if (event instanceof CamelEvent.ExchangeSentEvent sent) {
            UnjoinedSql.after(exchange, sent.getEndpoint());
            Branches.endCall(exchange);
        } else if (event instanceof CamelEvent.ExchangeCompletedEvent
                || event instanceof CamelEvent.ExchangeFailedEvent) {
            Branches.endBranch(exchange);
        } else if (event instanceof CamelEvent.ExchangeRedeliveryEvent) {
            redelivered(exchange);
        } else if (event instanceof CamelEvent.ExchangeFailureEvent) {
            handled(exchange, event.getType() == CamelEvent.Type.ExchangeFailureHandled);
        }
    }

    private void watchInterceptor(Exchange exchange, Endpoint endpoint) {
        Frame frame = endpoint instanceof InterceptSendToEndpoint ? Frame.current(exchange) : null;
        RouteStep caller = frame == null ? null : frame.enclosingStep();
        if (caller != null
                && endpoint instanceof InterceptSendToEndpoint interceptor
                && !intercepted.contains(endpoint)) {
            StepWrapping.wrapInterceptor(interceptor, caller.route());
            intercepted.add(endpoint);
        }
    }

    private static void redelivered(Exchange exchange) {
        Frame frame = Branches.ownFrame(exchange);
        if (frame == null) {
            return;
        }
        if (frame.scope() == null) {
            // The try began before any poll, so the batch that it polled belongs to it, and must come again.
            BatchOutcome.failPolled(exchange);
        }
        frame.redelivered();
        if (frame.outcome != null
                && OnceOnlyBodies.mayBeUsedUp(exchange.getMessage().getBody())) {
            frame.outcome.fail(new RuntimeCamelException(
                    "The batch cannot commit, since a step is tried again with a body that can be read only once:"
                            + " convert it to Rows first",
                    exchange.getProperty(ExchangePropertyKey.EXCEPTION_CAUGHT, Throwable.class)));
        }
    }

    /** Follows the steps of an error handler. Those of a doCatch are ordinary ones. */
    private static void handled(Exchange exchange, boolean done) {
        Frame frame = Branches.ownFrame(exchange);
        RouteStep step = frame == null ? null : frame.step();
        if (frame == null || frame.role == Frame.Role.ASIDE || (step != null && step.kind() == RouteStep.Kind.TRY)) {
            return;
        }
        Exception caught = exchange.getProperty(ExchangePropertyKey.EXCEPTION_CAUGHT, Exception.class);
        Exception taken = frame.handling;
        frame.handling = done ? null : caught;
        if (done && exchange.getException() == null) {
            frame.failure = null;
            frame.branchFailure = null;
            // A dead letter channel swallows the failure of its own endpoint, and leaves only this trace.
            if (frame.outcome != null
                    && caught != null
                    && Arrays.asList(caught.getSuppressed()).contains(taken)) {
                frame.outcome.fail(caught);
            }
        }
    }

    @Override
    protected void doStop() {
        locks.stop();
    }
}
