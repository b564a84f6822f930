package io.github.camelpipeline.routes.internal.flow;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.model.ModelCamelContext;
import org.apache.camel.model.RouteDefinition;
import org.jspecify.annotations.Nullable;

/** A route: where it starts, its steps, and what is done about failures. */
public record Flow(
        String id,
        String description,
        Step from,
        List<Step> steps,
        List<Step> errorPaths,
        List<Unseen> unseen,
        RouteDefinition definition) {
    /**
     * Something that acts on the route's messages, but does not show in its steps.
     *
     * @param kamelet the step, if it is a Kamelet that cannot be expanded
     */
    public record Unseen(String reason, @Nullable Step kamelet) {}

    /** The routes of a context, started or not. */
    public static List<Flow> of(CamelContext context) {
        return of(context, List.copyOf(((ModelCamelContext) context).getRouteDefinitions()));
    }

    /** These routes, which need not be in the context. It fills their placeholders. */
    public static List<Flow> of(CamelContext context, List<RouteDefinition> routes) {
        return read(context, routes, false);
    }

    /** As {@link #expanded(CamelContext, List)}, for the routes that a context has or will make from templates. */
    public static List<Flow> expanded(CamelContext context) {
        return expanded(
                context,
                Stream.concat(
                                List.copyOf(((ModelCamelContext) context).getRouteDefinitions()).stream(),
                                Templates.pending(context).stream())
                        // A started context has a route for each use of a Kamelet.
                        .filter(route -> !Boolean.TRUE.equals(route.isKamelet()))
                        .toList());
    }

    /** These routes, with the steps of each Kamelet where it is used, and a step for each constant recipient. */
    public static List<Flow> expanded(CamelContext context, List<RouteDefinition> routes) {
        return read(context, routes, true);
    }

    private static List<Flow> read(CamelContext context, List<RouteDefinition> routes, boolean expands) {
        return IntStream.range(0, routes.size())
                .mapToObj(place -> new FlowReader(
                                context,
                                expands,
                                Objects.toString(routes.get(place).getId(), "route" + (place + 1)))
                        .read(routes.get(place)))
                .toList();
    }

    public Address source() {
        return requireNonNull(from.address());
    }

    /** All steps at any depth, without those of the route's error handlers. */
    public Stream<Step> all() {
        return steps.stream().flatMap(Step::all);
    }

    public Stream<Step> allWithErrorPaths() {
        return Stream.concat(all(), errorPaths.stream().flatMap(Step::all));
    }

    /** The route that a step calls, if it is among these. */
    public static Optional<Flow> calledBy(Step step, List<Flow> flows) {
        return flows.stream()
                .filter(flow -> step.isAt(address -> address.isCall() && address.isSame(flow.source())))
                .findFirst();
    }

    /** This route and all that it calls, directly or not. */
    public List<Flow> withCalled(List<Flow> flows, Function<Flow, Stream<Step>> calls) {
        List<Flow> found = new ArrayList<>(List.of(this));
        for (int next = 0; next < found.size(); next++) {
            calls.apply(found.get(next))
                    .flatMap(step -> calledBy(step, flows).stream())
                    .filter(flow -> !found.contains(flow))
                    .forEach(found::add);
        }
        return found;
    }
}
