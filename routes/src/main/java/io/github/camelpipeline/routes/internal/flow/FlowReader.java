package io.github.camelpipeline.routes.internal.flow;

import static io.github.camelpipeline.routes.internal.flow.Labels.label;
import static io.github.camelpipeline.routes.internal.flow.Labels.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.ErrorHandlerFactory;
import org.apache.camel.NamedNode;
import org.apache.camel.model.ChoiceDefinition;
import org.apache.camel.model.CircuitBreakerDefinition;
import org.apache.camel.model.EnrichDefinition;
import org.apache.camel.model.FromDefinition;
import org.apache.camel.model.KameletDefinition;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.model.RecipientListDefinition;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.model.RoutingSlipDefinition;
import org.apache.camel.model.SendDefinition;
import org.apache.camel.model.ToDynamicDefinition;
import org.apache.camel.model.TryDefinition;
import org.apache.camel.model.errorhandler.DeadLetterChannelDefinition;
import org.apache.camel.model.language.ExpressionDefinition;
import org.jspecify.annotations.Nullable;

/** Reads one route's definition. */
final class FlowReader {
    /** Only a Kamelet that uses itself is nested this deep. */
    private static final int MAX_NESTING = 8;

    private final CamelContext context;
    private final boolean expands;
    private final String id;
    private final List<Step> errorPaths = new ArrayList<>();
    private final List<Flow.Unseen> unseen = new ArrayList<>();
    private int kamelets;

    /**
     * Where steps are read: in the route itself, or in a Kamelet.
     *
     * @param caller the route's own node that leads into the Kamelet
     * @param sink the steps that the Kamelet's {@code kamelet:sink} stands for
     */
    private record Scope(Placeholders placeholders, @Nullable NamedNode caller, List<Step> sink, int depth) {}

    FlowReader(CamelContext context, boolean expands, String id) {
        this.context = context;
        this.expands = expands;
        this.id = id;
    }

    Flow read(RouteDefinition route) {
        Scope scope = new Scope(Placeholders.of(context, route), null, List.of(), 0);
        List<Step> steps = body(route, scope);
        Step from = from(route.getInput(), scope);
        // A source Kamelet's steps come before the route's, and its own source may be a Kamelet again.
        for (Scope inner = scope; expands; ) {
            Optional<Kamelet> source = kamelet(from, inner);
            if (source.isEmpty()) {
                break;
            }
            inner = new Scope(source.get().parameters(), route.getInput(), steps, inner.depth() + 1);
            steps = kameletBody(source.get(), inner);
            from = from(source.get().template().getRoute().getInput(), inner);
        }
        return new Flow(
                id, text(route.getDescriptionText()), from, steps, List.copyOf(errorPaths), List.copyOf(unseen), route);
    }

    private Step from(FromDefinition input, Scope scope) {
        Address source = Address.of(scope.placeholders(), input.getEndpointUri(), input.getEndpoint());
        return new Step(
                "",
                "from",
                Labels.start(source),
                text(input.getDescriptionText()),
                source,
                List.of(),
                input,
                scope.caller());
    }

    /** The steps of a route or a Kamelet. Its error handlers join those of the flow. */
    private List<Step> body(RouteDefinition route, Scope scope) {
        List<Step> steps = steps(route.getOutputs(), scope);
        steps.stream().filter(Step::isErrorPath).forEach(errorPaths::add);
        Optional<ErrorHandlerFactory> handler = ErrorHandlers.of(route, scope.placeholders());
        if (handler.orElse(null) instanceof DeadLetterChannelDefinition channel
                && channel.getDeadLetterUri() != null
                && (scope.caller() == null || route.isErrorHandlerFactorySet())) {
            Step send = send(channel.getDeadLetterUri(), route, scope);
            errorPaths.add(new Step(
                    "", "deadLetterChannel", "On any other failure", "", null, List.of(send), route, scope.caller()));
        }
        if (expands) {
            RouteSettings.notUnderstood(route, handler.orElse(null), scope.placeholders())
                    .forEach(reason -> unseen.add(new Flow.Unseen(reason, null)));
        }
        return steps.stream().filter(step -> !step.isErrorPath()).toList();
    }

    private List<Step> steps(List<ProcessorDefinition<?>> nodes, Scope scope) {
        List<Step> steps = new ArrayList<>();
        for (ProcessorDefinition<?> node : nodes) {
            String disabled = scope.placeholders().fill(Objects.toString(node.getDisabled(), ""));
            if (disabled.contains("{{")) {
                unseen.add(new Flow.Unseen("a placeholder with no value may disable a " + node.getShortName(), null));
            }
            if (!node.getShortName().startsWith("intercept") && !disabled.equalsIgnoreCase("true")) {
                steps.add(expanded(step(node, scope), scope));
            }
        }
        return steps;
    }

    private Step step(ProcessorDefinition<?> node, Scope scope) {
        Address address = address(node, scope.placeholders());
        List<Step> children = new ArrayList<>();
        if (node instanceof ChoiceDefinition choice) {
            choice.getWhenClauses()
                    .forEach(when -> children.add(
                            group(when, "If " + when.getExpression().getLabel(), when.getOutputs(), scope)));
            if (choice.getOtherwise() != null) {
                children.add(group(
                        choice.getOtherwise(),
                        "Otherwise",
                        choice.getOtherwise().getOutputs(),
                        scope));
            }
        } else if (expands && node instanceof RecipientListDefinition<?> list) {
            children.addAll(recipients(node, list.getExpression(), list.getDelimiter(), scope));
        } else if (expands && node instanceof RoutingSlipDefinition<?> slip) {
            children.addAll(recipients(node, slip.getExpression(), slip.getUriDelimiter(), scope));
        } else if (node instanceof TryDefinition attempt) {
            children.addAll(steps(withClauses(attempt), scope));
        } else {
            children.addAll(steps(node.getOutputs(), scope));
        }
        if (node instanceof CircuitBreakerDefinition breaker
                && breaker.getOnFallback() != null
                && children.stream().noneMatch(Step::isErrorPath)) {
            children.add(group(
                    breaker.getOnFallback(),
                    "If that fails",
                    breaker.getOnFallback().getOutputs(),
                    scope));
        }
        return new Step(
                Objects.toString(node.getId(), ""),
                node.getShortName(),
                text(address != null ? label(address) : label(node)),
                text(node.getDescriptionText()),
                address,
                children,
                node,
                scope.caller());
    }

    /** YAML may give doCatch and doFinally beside the steps, and then they are not among the outputs. */
    private static List<ProcessorDefinition<?>> withClauses(TryDefinition attempt) {
        // Asking for the clauses changes the definition, so ask a copy.
        TryDefinition copy = attempt.copyDefinition();
        List<ProcessorDefinition<?>> clauses = new ArrayList<>(copy.getCatchClauses());
        Stream.ofNullable(copy.getFinallyClause()).forEach(clauses::add);
        clauses.removeIf(clause -> attempt.getOutputs().stream()
                .anyMatch(output -> output.getShortName().equals(clause.getShortName())
                        && output.getLineNumber() == clause.getLineNumber()));
        return Stream.concat(attempt.getOutputs().stream(), clauses.stream()).toList();
    }

    private static @Nullable Address address(ProcessorDefinition<?> node, Placeholders placeholders) {
        if (node instanceof SendDefinition<?> send) {
            return Address.of(placeholders, send.getEndpointUri(), send.getEndpoint());
        }
        String uri = null;
        if (node instanceof ToDynamicDefinition dynamic) {
            uri = dynamic.getUri();
        } else if (node instanceof KameletDefinition kamelet) {
            uri = "kamelet:" + kamelet.getName().replaceFirst("^kamelet:(//)?", "");
        } else if (node instanceof EnrichDefinition enrich) {
            uri = Expressions.constant(enrich.getExpression())
                    .or(() -> Optional.ofNullable(enrich.getExpression().getExpression())
                            .filter(text -> text.matches("\\w[\\w-]*:.*")))
                    .orElse(null);
        }
        return uri == null ? null : Address.of(placeholders, uri, null);
    }

    /** A step for each endpoint of a constant list; none if the list is computed. */
    private List<Step> recipients(NamedNode node, ExpressionDefinition list, @Nullable String delimiter, Scope scope) {
        String between = scope.placeholders().fill(Objects.toString(delimiter, ","));
        return Expressions.constant(list).filter(text -> !between.contains("{{")).stream()
                .map(scope.placeholders()::fill)
                .flatMap(text -> between.equalsIgnoreCase("false")
                        ? Stream.of(text)
                        : Stream.of(text.split(Pattern.quote(between))))
                .filter(uri -> !uri.isBlank())
                .map(uri -> send(uri.strip(), node, scope))
                .toList();
    }

    private Step send(String uri, NamedNode node, Scope scope) {
        Address address = Address.of(scope.placeholders(), uri, null);
        return expanded(new Step("", "to", label(address), "", address, List.of(), node, scope.caller()), scope);
    }

    private Step group(NamedNode node, String label, List<ProcessorDefinition<?>> outputs, Scope scope) {
        return new Step(
                Objects.toString(node.getId(), ""),
                node.getShortName(),
                text(label),
                text(node.getDescriptionText()),
                null,
                steps(outputs, scope),
                node,
                scope.caller());
    }

    /** A call of a Kamelet becomes a step that has no address, and the Kamelet's steps within it. */
    private Step expanded(Step call, Scope scope) {
        if (!expands || call.hasComputedAddress()) {
            return call;
        }
        if (scope.caller() != null && call.isAt(FlowReader::isKameletSink)) {
            return call.around(Step.KAMELET, scope.sink());
        }
        return kamelet(call, scope)
                .map(kamelet -> call.around(
                        // These two do more than call it.
                        call.kind().matches("wireTap|enrich") ? call.kind() : Step.KAMELET,
                        kameletBody(
                                kamelet,
                                new Scope(kamelet.parameters(), call.place(), call.children(), scope.depth() + 1))))
                .orElse(call);
    }

    private static boolean isKameletSink(Address address) {
        return address.scheme().equals("kamelet") && address.path().equals("sink");
    }

    private Optional<Kamelet> kamelet(Step call, Scope scope) {
        Address address = call.address();
        if (address == null || !address.scheme().equals("kamelet")) {
            return Optional.empty();
        }
        Optional<Kamelet> found = Kamelet.at(context, address, id + "-" + ++kamelets);
        String problem = found.isEmpty()
                ? " cannot be read from the class path or a folder"
                : scope.depth() >= MAX_NESTING
                        ? " uses itself"
                        : found.get().missing().isEmpty()
                                ? null
                                : " is not given "
                                        + String.join(" and ", found.get().missing());
        if (problem != null) {
            unseen.add(new Flow.Unseen(address + problem, call));
            return Optional.empty();
        }
        return found;
    }

    /** Camel ends a Kamelet with its sink, unless it names that itself. */
    private List<Step> kameletBody(Kamelet kamelet, Scope scope) {
        List<Step> steps = body(kamelet.template().getRoute(), scope);
        boolean reachesSink = !scope.sink().isEmpty()
                && steps.stream().flatMap(Step::all).anyMatch(scope.sink().get(0)::equals);
        return reachesSink
                ? steps
                : Stream.concat(steps.stream(), scope.sink().stream()).toList();
    }
}
