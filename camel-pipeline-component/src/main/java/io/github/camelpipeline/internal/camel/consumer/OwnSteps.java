package io.github.camelpipeline.internal.camel.consumer;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.camel.Channel;
import org.apache.camel.Endpoint;
import org.apache.camel.Navigate;
import org.apache.camel.Processor;
import org.apache.camel.Route;
import org.apache.camel.processor.SendProcessor;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.processor.DelegateSyncProcessor;
import org.jspecify.annotations.Nullable;

/** Finds out whether a reader's batches meet only steps of this library, in its route and in those that it calls. */
final class OwnSteps {
    private final Predicate<Endpoint> isOwn;
    private final Set<Route> seen = new HashSet<>();

    private OwnSteps(Predicate<Endpoint> isOwn) {
        this.isOwn = isOwn;
    }

    /** Error handlers do not count, since they get single rows, and only when the batches before have committed. */
    static boolean areAllOf(Route route, Predicate<Endpoint> isOwn) {
        return new OwnSteps(isOwn).areAllOf(route);
    }

    private boolean areAllOf(Route route) {
        return !seen.add(route)
                || (route.getOnCompletions().isEmpty()
                        && route.getInterceptStrategies().isEmpty()
                        && isOwn(route.navigate(), route));
    }

    private boolean isOwn(@Nullable Object node, Route route) {
        if (node instanceof Channel step) {
            return isOwnStep(step.getNextProcessor(), route);
        }
        return node instanceof Navigate<?> steps
                && (!steps.hasNext() || steps.next().stream().allMatch(each -> isOwn(each, route)));
    }

    private boolean isOwnStep(@Nullable Processor step, Route route) {
        if (step instanceof SendProcessor send) {
            Endpoint target = send.getDestination();
            Optional<String> address = addressOf(target);
            if (address.isEmpty()) {
                return isOwn.test(target);
            }
            List<Route> called = route.getCamelContext().getRoutes().stream()
                    .filter(other -> address.equals(addressOf(other.getEndpoint())))
                    .toList();
            return !called.isEmpty() && called.stream().allMatch(this::areAllOf);
        }
        return step instanceof Bookkeeping
                || (step instanceof DelegateSyncProcessor wrapper && wrapper.getProcessor() instanceof Bookkeeping);
    }

    /** What joins a caller to a Kamelet. It is asked for by name, since camel-kamelet may be absent. */
    private static Optional<String> addressOf(Endpoint endpoint) {
        if (!endpoint.getEndpointUri().startsWith("kamelet:")) {
            return Optional.empty();
        }
        return Optional.ofNullable(PluginHelper.getBeanIntrospection(endpoint.getCamelContext())
                        .getOrElseProperty(endpoint, "routeId", null, false))
                .map(Object::toString);
    }
}
