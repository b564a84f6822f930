package io.github.camelpipeline.internal.camel.error;

import io.github.camelpipeline.RowException;
import io.github.camelpipeline.internal.camel.outcome.Frame;
import io.github.camelpipeline.internal.camel.outcome.RouteStep;
import io.github.camelpipeline.internal.camel.outcome.RouteWatch;
import io.github.camelpipeline.internal.camel.outcome.Scopes;
import io.github.camelpipeline.internal.camel.outcome.WatchedRoute;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.Route;
import org.apache.camel.model.Model;
import org.apache.camel.model.TryDefinition;
import org.apache.camel.processor.errorhandler.RedeliveryErrorHandler;
import org.apache.camel.spi.ErrorHandler;
import org.apache.camel.support.ExchangeHelper;
import org.apache.camel.support.service.ServiceHelper;
import org.jspecify.annotations.Nullable;

/** Finds what would take the failure of the step that an exchange is in, and makes it work on single rows. */
final class RowHandlers {
    /**
     * One place that may take a bad row.
     *
     * @param route the route whose steps it runs
     * @param processor an error handler around {@link BadRow#attempt}, or a block that is given the failure
     * @param retries whether it may redeliver
     * @param hasSteps whether it may send a row anywhere
     */
    record Handler(Route route, Processor processor, boolean retries, boolean hasSteps, boolean deadLetterChannel) {}

    private final boolean oneRow;
    private final List<Handler> nearestFirst = new ArrayList<>();
    private final List<Handler> fallbacks = new ArrayList<>();
    private boolean hasErrorHandler;
    private boolean withinSplit;

    private RowHandlers(boolean oneRow) {
        this.oneRow = oneRow;
    }

    /**
     * The handlers in the order in which Camel would ask them, with circuit breakers' fallbacks last.
     *
     * @return none if Camel itself should get the failure, which it does rightly for the only row in a doTry
     */
    static Optional<List<Handler>> of(Exchange exchange, int rows) {
        RowHandlers search = new RowHandlers(rows == 1 && Scopes.replay(exchange) == null);
        if (!search.walk(exchange)) {
            return Optional.empty();
        }
        search.nearestFirst.addAll(search.fallbacks);
        return Optional.of(search.nearestFirst);
    }

    /** Goes outwards through the frames. A route's doCatch clauses come before its error handler. */
    private boolean walk(Exchange exchange) {
        WatchedRoute route = null;
        WatchedRoute kamelet = null;
        for (Frame frame = Frame.current(exchange); frame != null; frame = frame.caller()) {
            if (frame.isHandling()) {
                // An error handler does not get the failures of its own steps.
                addErrorHandler(route != null && route.equals(routeAround(frame)) ? null : route);
                return true;
            }
            if (frame.hasLeft()) {
                break;
            }
            RouteStep step = frame.step();
            if (step == null) {
                continue;
            }
            if (step.route().route().isCreatedByKamelet()) {
                // A Kamelet has its caller's error handler, but not its onException clauses.
                kamelet = step.route();
            } else if (!step.route().equals(route)) {
                addErrorHandler(route);
                route = step.route();
            }
            withinSplit |= step.kind() == RouteStep.Kind.SPLIT;
            if (step.guard() != null && !addGuard(frame, step, step.guard())) {
                return false;
            }
        }
        addErrorHandler(route != null ? route : kamelet != null ? kamelet : routeWithoutFrames(exchange));
        return true;
    }

    /** For a reader's batch that has not entered its route, and for the first exchange that comes to the library. */
    private static @Nullable WatchedRoute routeWithoutFrames(Exchange exchange) {
        Route route = ExchangeHelper.getRoute(exchange);
        if (route == null && exchange.getFromRouteId() != null) {
            route = exchange.getContext().getRoute(exchange.getFromRouteId());
        }
        return route == null || exchange.getProperty(Exchange.TRY_ROUTE_BLOCK) != null
                ? null
                : RouteWatch.of(exchange.getContext()).watched(route);
    }

    private static @Nullable WatchedRoute routeAround(Frame inner) {
        for (Frame frame = inner; frame != null; frame = frame.caller()) {
            RouteStep step = frame.step();
            if (step != null && !step.route().route().isCreatedByKamelet()) {
                return step.route();
            }
        }
        return null;
    }

    /** Camel gives a failure to one error handler only. A route with noErrorHandler leaves it to its caller's. */
    private void addErrorHandler(@Nullable WatchedRoute route) {
        if (route == null || hasErrorHandler || route.errorHandler().isEmpty()) {
            return;
        }
        hasErrorHandler = true;
        nearestFirst.add(route.attached(Handler.class, () -> {
            RedeliveryErrorHandler original = route.errorHandler().orElseThrow();
            // Never stopped, since that would stop the dead letter endpoint that it shares with the original.
            ErrorHandler clone = original.clone(BadRow::attempt);
            ServiceHelper.startService(clone);
            boolean hasSteps = original.isDeadLetterChannel()
                    || !route.route().getOnExceptions().isEmpty();
            return new Handler(route.route(), clone, route.redelivers(), hasSteps, original.isDeadLetterChannel());
        }));
    }

    /** Returns false if the failure is better left to Camel. */
    private boolean addGuard(Frame frame, RouteStep step, RouteStep.Guard guard) {
        if (!frame.isInBatch()) {
            // No checkpoint passes these rows, and the block's author expects the write to fail whole.
            return !nearestFirst.isEmpty();
        }
        Route route = step.route().route();
        String id = guard.id();
        if (id == null) {
            fallbacks.add(new Handler(route, row -> fallBack(guard.clauses().get(0), row), false, true, false));
            return true;
        }
        if (oneRow && !withinSplit && nearestFirst.isEmpty() && catchesRows(route, id)) {
            return false;
        }
        for (Processor clause : guard.clauses()) {
            nearestFirst.add(new Handler(route, row -> runCatch(clause, row), false, true, false));
        }
        return true;
    }

    private static boolean catchesRows(Route route, String id) {
        CamelContext context = route.getCamelContext();
        return context.getCamelContextExtension().getContextPlugin(Model.class).getProcessorDefinition(id)
                        instanceof TryDefinition block
                && block.getCatchClauses().stream()
                        .filter(clause -> clause.getOnWhen() == null)
                        .flatMap(clause -> clause.getExceptions().stream())
                        .map(context.getClassResolver()::resolveClass)
                        .anyMatch(type -> type != null && type.isAssignableFrom(RowException.class));
    }

    /** The clause leaves the exception on the row if it is for another. */
    private static void runCatch(Processor clause, Exchange row) throws Exception {
        BadRow.present(row);
        row.removeProperty(Exchange.EXCEPTION_HANDLED);
        clause.process(row);
        row.getExchangeExtension().setErrorHandlerHandled(true);
    }

    private static void fallBack(Processor fallback, Exchange row) throws Exception {
        BadRow.present(row);
        row.setProperty(Exchange.EXCEPTION_CAUGHT, row.getException());
        row.setException(null);
        fallback.process(row);
        row.getExchangeExtension().setErrorHandlerHandled(true);
    }
}
