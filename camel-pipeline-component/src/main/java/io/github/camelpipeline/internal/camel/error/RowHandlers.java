package io.github.camelpipeline.internal.camel.error;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.camel.Channel;
import org.apache.camel.Exchange;
import org.apache.camel.Navigate;
import org.apache.camel.Processor;
import org.apache.camel.Route;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.processor.errorhandler.RedeliveryErrorHandler;
import org.apache.camel.spi.ErrorHandler;
import org.apache.camel.spi.IdAware;
import org.apache.camel.spi.UnitOfWork;
import org.apache.camel.support.service.ServiceHelper;
import org.jspecify.annotations.Nullable;

/** Finds the error handler of the step that an exchange is in, and clones it to work on single rows. */
final class RowHandlers {
    /**
     * An error handler around {@link BadRow#attempt}.
     *
     * @param route the route whose onException clauses it runs
     * @param retries whether it may redeliver
     * @param hasSteps whether it may send a row anywhere
     */
    record Handler(Route route, Processor processor, boolean retries, boolean hasSteps, boolean deadLetterChannel) {}

    private record Place(String routeId, String step) {}

    private record Found(Route route, Optional<Handler> handler, boolean defersToCaller) {}

    private final Map<Place, Found> found = new ConcurrentHashMap<>();

    /** None outside a route, and where Camel applies none, as within doTry. */
    Optional<Handler> of(Exchange exchange, String step) {
        UnitOfWork work = exchange.getUnitOfWork();
        Route route = work == null ? null : work.getRoute();
        if (work == null && exchange.getFromRouteId() != null) {
            // A reader's batch that has not entered its route yet.
            Route from = exchange.getContext().getRoute(exchange.getFromRouteId());
            return from == null ? Optional.empty() : lookUp(from, "").handler();
        }
        if (route == null) {
            return Optional.empty();
        }
        Found own = lookUp(route, step);
        // A Kamelet has its caller's error handler, but not its onException clauses.
        return (own.defersToCaller() || route.isCreatedByKamelet())
                        && exchange.getProperty(Exchange.TRY_ROUTE_BLOCK) == null
                ? ofCallers(work).or(() -> ofKameletCaller(exchange, route))
                : own.handler();
    }

    private Optional<Handler> ofKameletCaller(Exchange exchange, Route route) {
        return route.isCreatedByKamelet()
                ? KameletCallers.of(exchange, route)
                        .flatMap(caller -> lookUp(caller, "").handler())
                : Optional.empty();
    }

    /** A route with noErrorHandler leaves its failures to the route that called it. */
    private Optional<Handler> ofCallers(UnitOfWork work) {
        Deque<Route> popped = new ArrayDeque<>();
        try {
            for (Route route = work.popRoute(); route != null; route = work.popRoute()) {
                popped.push(route);
                Optional<Handler> handler = route.isCreatedByKamelet()
                        ? Optional.empty()
                        : lookUp(route, "").handler();
                if (handler.isPresent()) {
                    return handler;
                }
            }
            return Optional.empty();
        } finally {
            popped.forEach(work::pushRoute);
        }
    }

    /** The handler of a step; the empty name stands for any step that has one. */
    private Found lookUp(Route route, String step) {
        return found.compute(new Place(route.getId(), step), (place, known) -> {
            if (known != null && known.route().equals(route)) {
                return known;
            }
            // In a route from a template, only the processor's id has the prefix.
            Processor handler = channels(route.navigate())
                    .filter(channel -> step.isEmpty()
                            ? channel.getErrorHandler() != null
                            : channel.getNextProcessor() instanceof IdAware next
                                    && List.of(step, route.getNodePrefixId() + step)
                                            .contains(String.valueOf(next.getId())))
                    .findFirst()
                    .map(Channel::getErrorHandler)
                    .orElse(null);
            return handler instanceof RedeliveryErrorHandler original
                    ? new Found(route, Optional.of(cloneOf(route, original)), false)
                    : new Found(route, Optional.empty(), handler != null);
        });
    }

    private static Handler cloneOf(Route route, RedeliveryErrorHandler original) {
        // Never stopped, since that would stop the dead letter endpoint that it shares with the original.
        ErrorHandler clone = original.clone(BadRow::attempt);
        ServiceHelper.startService(clone);
        try {
            boolean retries = original.determineIfRedeliveryIsEnabled();
            boolean hasSteps =
                    original.isDeadLetterChannel() || !route.getOnExceptions().isEmpty();
            return new Handler(route, clone, retries, hasSteps, original.isDeadLetterChannel());
        } catch (Exception e) {
            throw RuntimeCamelException.wrapRuntimeCamelException(e);
        }
    }

    private static Stream<Channel> channels(@Nullable Object node) {
        List<?> next = node instanceof Navigate<?> navigate && navigate.hasNext() ? navigate.next() : List.of();
        return Stream.concat(
                node instanceof Channel channel ? Stream.of(channel) : Stream.empty(),
                next.stream().flatMap(RowHandlers::channels));
    }
}
