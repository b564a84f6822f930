package io.github.camelpipeline.internal.camel.outcome;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import org.apache.camel.AsyncCallback;
import org.apache.camel.AsyncProcessor;
import org.apache.camel.Channel;
import org.apache.camel.Exchange;
import org.apache.camel.Navigate;
import org.apache.camel.Processor;
import org.apache.camel.Route;
import org.apache.camel.Service;
import org.apache.camel.StatefulService;
import org.apache.camel.processor.Enricher;
import org.apache.camel.processor.RoutingSlip;
import org.apache.camel.processor.SendDynamicProcessor;
import org.apache.camel.processor.SendProcessor;
import org.apache.camel.processor.TryProcessor;
import org.apache.camel.processor.errorhandler.RedeliveryErrorHandler;
import org.apache.camel.spi.InterceptSendToEndpoint;
import org.apache.camel.support.processor.DelegateAsyncProcessor;
import org.jspecify.annotations.Nullable;

/** Puts a {@link Frame} around each step of a route that Camel has built. */
final class StepWrapping {
    private static final Pattern MAY_WRITE =
            Pattern.compile("(pipeline[\\w-]*|direct|kamelet|ref|sql|sql-stored|jdbc|spring-jdbc):.*", Pattern.DOTALL);

    private final WatchedRoute route;

    private StepWrapping(WatchedRoute route) {
        this.route = route;
    }

    static WatchedRoute wrap(Route route) {
        StepWrapping wrapping = new StepWrapping(new WatchedRoute(route));
        wrapping.visit(route.navigate(), null);
        route.getOnExceptions().forEach(steps -> wrapping.visit(steps, null));
        route.getOnCompletions().forEach(steps -> wrapping.visit(steps, null));
        wrapping.route.ensureHandler();
        return wrapping.route;
    }

    /** The steps of interceptSendToEndpoint belong to an endpoint, and so are found only when that is called. */
    static synchronized void wrapInterceptor(InterceptSendToEndpoint endpoint, WatchedRoute caller) {
        new StepWrapping(caller).visit(endpoint.getBefore(), null);
    }

    /** Wraps the steps at and below a node, and returns whether any of them may write. */
    private boolean visit(@Nullable Object node, RouteStep.@Nullable Guard guard) {
        if (node instanceof Channel channel) {
            return visitStep(channel, guard);
        }
        boolean mayWrite = false;
        for (Object part : partsOf(node)) {
            mayWrite |= visit(part, guard);
        }
        return mayWrite;
    }

    private boolean visitStep(Channel channel, RouteStep.@Nullable Guard guard) {
        if (channel.getErrorHandler() instanceof AroundHandler known) {
            return known.step.mayWrite();
        }
        Processor processor = channel.getNextProcessor();
        RouteStep.Kind kind = RouteStep.kindOf(processor);
        boolean mayWrite = sendsWhereItMayWrite(processor);
        List<?> parts = processor instanceof Channel ? List.of(processor) : partsOf(processor);
        for (int place = 0; place < parts.size(); place++) {
            boolean partMayWrite = visit(parts.get(place), place == 0 ? guardOf(processor, kind, parts) : null);
            // What a fallback writes is never abandoned.
            mayWrite |= partMayWrite && (place == 0 || kind != RouteStep.Kind.CIRCUIT_BREAKER);
        }
        if (!route.route().getInterceptStrategies().isEmpty()) {
            // The steps of intercept() stand between the channel and its processor.
            visit(channel.getOutput(), null);
        }
        install(channel, new RouteStep(route, kind, RouteStep.branchingOf(processor), mayWrite, guard));
        return mayWrite;
    }

    private boolean sendsWhereItMayWrite(Processor processor) {
        if (processor instanceof SendProcessor send) {
            route.fixedTargets().add(send.getDestination());
            return MAY_WRITE.matcher(send.getDestination().getEndpointUri()).matches();
        }
        if (processor instanceof SendDynamicProcessor send) {
            String uri = Objects.toString(send.getUri(), "");
            return !uri.matches("(?s)[\\w-]+:.*") || MAY_WRITE.matcher(uri).matches();
        }
        return processor instanceof Enricher
                || processor instanceof RoutingSlip
                || RouteStep.kindOf(processor) == RouteStep.Kind.FAN_OUT
                || processor.getClass().getSimpleName().equals("KameletProcessor");
    }

    private static RouteStep.@Nullable Guard guardOf(Processor processor, RouteStep.Kind kind, List<?> parts) {
        if (processor instanceof TryProcessor block) {
            return new RouteStep.Guard(block.getCatchClauses(), Objects.toString(block.getId(), ""));
        }
        return kind == RouteStep.Kind.CIRCUIT_BREAKER && parts.size() > 1 && parts.get(1) instanceof Processor fallback
                ? new RouteStep.Guard(List.of(fallback), null)
                : null;
    }

    private static List<?> partsOf(@Nullable Object node) {
        return node instanceof Navigate<?> navigate && navigate.hasNext() ? navigate.next() : List.of();
    }

    /** A channel runs whatever it has as its error handler, also after a restart, so the wrapper takes that place. */
    private void install(Channel channel, RouteStep step) {
        Processor handler = channel.getErrorHandler();
        if (handler != null) {
            route.noteHandler(handler);
        }
        AroundHandler wrapper = new AroundHandler(channel.getOutput(), step, handler instanceof RedeliveryErrorHandler);
        if (handler instanceof RedeliveryErrorHandler redelivering) {
            WithinHandler inner = new WithinHandler(redelivering.getOutput(), step);
            startLike(redelivering, inner);
            redelivering.changeOutput(inner);
        }
        startLike(channel, wrapper);
        channel.setErrorHandler(wrapper);
        if (channel instanceof DelegateAsyncProcessor running) {
            running.setProcessor(wrapper);
        }
    }

    private static void startLike(Object outer, Service wrapper) {
        if (outer instanceof StatefulService service && service.isStarted()) {
            wrapper.start();
        }
    }

    /** Sees a step with all its tries, and what its error handler made of them. */
    private static final class AroundHandler extends DelegateAsyncProcessor {
        final RouteStep step;
        private final boolean seesTries;

        AroundHandler(Processor processor, RouteStep step, boolean seesTries) {
            super(processor);
            this.step = step;
            this.seesTries = seesTries;
        }

        @Override
        public boolean process(Exchange exchange, AsyncCallback callback) {
            StepFrame frame;
            try {
                frame = StepFrame.begin(exchange, step);
            } catch (RuntimeException e) {
                // Camel would only log it, and the exchange would never end.
                ExchangeFailures.bypassHandler(exchange, e);
                callback.done(true);
                return true;
            }
            return run(processor, exchange, callback, () -> {
                if (!seesTries) {
                    frame.endTry();
                }
                frame.end();
            });
        }
    }

    /** Sees each try at a step before the error handler does. */
    private static final class WithinHandler extends DelegateAsyncProcessor {
        private final RouteStep step;

        WithinHandler(Processor processor, RouteStep step) {
            super(processor);
            this.step = step;
        }

        @Override
        public boolean process(Exchange exchange, AsyncCallback callback) {
            // An exchange that was under way when the route was wrapped has no frame.
            if (Frame.current(exchange) instanceof StepFrame frame && frame.isAt(step)) {
                return run(processor, exchange, callback, frame::endTry);
            }
            return processor.process(exchange, callback);
        }
    }

    private static boolean run(AsyncProcessor processor, Exchange exchange, AsyncCallback callback, Runnable atEnd) {
        AtomicBoolean ended = new AtomicBoolean();
        try {
            return processor.process(exchange, sync -> {
                try {
                    if (!ended.getAndSet(true)) {
                        atEnd.run();
                    }
                } catch (RuntimeException e) {
                    exchange.setException(e);
                }
                callback.done(sync);
            });
        } catch (RuntimeException e) {
            if (!ended.getAndSet(true)) {
                exchange.setException(e);
                atEnd.run();
            }
            throw e;
        }
    }
}
