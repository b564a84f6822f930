package io.github.camelpipeline.routes.internal.flow;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.routes.internal.FailureText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.NamedNode;
import org.apache.camel.model.ChoiceDefinition;
import org.apache.camel.model.CircuitBreakerDefinition;
import org.apache.camel.model.ExpressionNode;
import org.apache.camel.model.KameletDefinition;
import org.apache.camel.model.OnExceptionDefinition;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.model.SendDefinition;
import org.apache.camel.model.ToDynamicDefinition;
import org.apache.camel.model.errorhandler.DeadLetterChannelDefinition;
import org.apache.camel.util.StringHelper;
import org.jspecify.annotations.Nullable;

/** Reads one route's definition. */
final class FlowReader {
    private final CamelContext context;

    FlowReader(CamelContext context) {
        this.context = context;
    }

    Flow read(RouteDefinition route, int place) {
        Address source = Address.of(
                context, route.getInput().getEndpointUri(), route.getInput().getEndpoint());
        String start = source.isTable()
                ? "Read table " + source.shown()
                : source.isDeadLetters() ? "Replay dead letters " + source.shown() : "From " + source;
        Map<Boolean, List<Step>> steps =
                steps(route.getOutputs()).stream().collect(Collectors.partitioningBy(Step::isErrorPath));
        List<Step> errorPaths = new ArrayList<>(requireNonNull(steps.get(true)));
        if (route.getErrorHandlerFactory() instanceof DeadLetterChannelDefinition channel
                && channel.getDeadLetterUri() != null) {
            Address address = Address.of(context, channel.getDeadLetterUri(), null);
            errorPaths.add(new Step(
                    "",
                    "deadLetterChannel",
                    "On any other failure",
                    "",
                    null,
                    List.of(new Step("", "to", label(address), "", address, List.of(), route)),
                    route));
        }
        return new Flow(
                Objects.toString(route.getId(), "route" + (place + 1)),
                text(route.getDescriptionText()),
                new Step(
                        "",
                        "from",
                        start,
                        text(route.getInput().getDescriptionText()),
                        source,
                        List.of(),
                        route.getInput()),
                requireNonNull(steps.get(false)),
                errorPaths,
                route);
    }

    private List<Step> steps(List<ProcessorDefinition<?>> nodes) {
        return nodes.stream()
                .filter(node -> !node.getShortName().startsWith("intercept") && !"true".equals(node.getDisabled()))
                .map(this::step)
                .toList();
    }

    private Step step(ProcessorDefinition<?> node) {
        Address address = node instanceof SendDefinition<?> send
                ? Address.of(context, send.getEndpointUri(), send.getEndpoint())
                : node instanceof ToDynamicDefinition dynamic && dynamic.getUri() != null
                        ? Address.of(context, dynamic.getUri(), null)
                        : node instanceof KameletDefinition kamelet
                                ? Address.of(context, "kamelet:" + kamelet.getName(), null)
                                : node instanceof org.apache.camel.model.EnrichDefinition enrich
                                                && Objects.toString(
                                                                enrich.getExpression()
                                                                        .getExpression(),
                                                                "")
                                                        .matches("\\w[\\w-]*:.*")
                                        ? Address.of(
                                                context, enrich.getExpression().getExpression(), null)
                                        : null;
        List<Step> children = new ArrayList<>();
        if (node instanceof ChoiceDefinition choice) {
            choice.getWhenClauses()
                    .forEach(when -> children.add(
                            group(when, "If " + when.getExpression().getLabel(), when.getOutputs())));
            if (choice.getOtherwise() != null) {
                children.add(group(
                        choice.getOtherwise(),
                        "Otherwise",
                        choice.getOtherwise().getOutputs()));
            }
        } else {
            children.addAll(steps(node.getOutputs()));
        }
        if (node instanceof CircuitBreakerDefinition breaker
                && breaker.getOnFallback() != null
                && children.stream().noneMatch(Step::isErrorPath)) {
            children.add(group(
                    breaker.getOnFallback(),
                    "If that fails",
                    breaker.getOnFallback().getOutputs()));
        }
        return new Step(
                Objects.toString(node.getId(), ""),
                node.getShortName(),
                text(address != null ? label(address) : label(node)),
                text(node.getDescriptionText()),
                address,
                children,
                node);
    }

    private Step group(NamedNode node, String label, List<ProcessorDefinition<?>> outputs) {
        return new Step(
                Objects.toString(node.getId(), ""),
                node.getShortName(),
                text(label),
                text(node.getDescriptionText()),
                null,
                steps(outputs),
                node);
    }

    private static String label(Address address) {
        return switch (address.scheme()) {
            case "pipeline" -> "Write to table " + address.shown();
            case "pipeline-dead-letter" -> "Keep as a dead letter in " + address.shown();
            case "pipeline-cleanse" -> "Cleanse: " + address.shown();
            case "pipeline-convert" -> "Convert: " + address.shown();
            case "pipeline-lookup" -> "Look up: " + address.shown();
            case "pipeline-transform" -> "Transform: " + address.shown();
            case "direct" -> "Run " + address.shown();
            default -> "Send to " + address;
        };
    }

    /** Other expressions are left out, since a constant may be a secret. */
    private static String label(ProcessorDefinition<?> node) {
        if (node instanceof OnExceptionDefinition handler) {
            String names = handler.getExceptions().stream()
                    .map(name -> name.substring(name.lastIndexOf('.') + 1))
                    .collect(Collectors.joining(", "));
            return names.equals("RowException") ? "For each bad row" : "On " + names;
        }
        String expression = node instanceof ExpressionNode has && has.getExpression() != null
                ? has.getExpression().getLabel()
                : "";
        return switch (node.getShortName()) {
            case "split" -> "For each of " + expression;
            case "filter" -> "If " + expression;
            case "doCatch" -> "If that fails";
            default ->
                StringHelper.capitalize(
                        StringHelper.camelCaseToDash(node.getShortName()).replace('-', ' '));
        };
    }

    private static String text(@Nullable String given) {
        return given == null
                ? ""
                : FailureText.withoutPasswords(given)
                        .replaceAll("[\\s\\p{Cntrl}]+", " ")
                        .strip();
    }
}
