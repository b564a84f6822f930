package io.github.camelpipeline.routes.internal.flow;

import io.github.camelpipeline.routes.internal.FailureText;
import java.util.stream.Collectors;
import org.apache.camel.model.ExpressionNode;
import org.apache.camel.model.OnExceptionDefinition;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.util.StringHelper;
import org.jspecify.annotations.Nullable;

/** Says in words what a step does. */
final class Labels {
    private Labels() {}

    static String start(Address source) {
        return source.isTable()
                ? "Read table " + source.shown()
                : source.isDeadLetters() ? "Replay dead letters " + source.shown() : "From " + source;
    }

    static String label(Address address) {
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
    static String label(ProcessorDefinition<?> node) {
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

    static String text(@Nullable String given) {
        return given == null
                ? ""
                : FailureText.withoutPasswords(given)
                        .replaceAll("[\\s\\p{Cntrl}]+", " ")
                        .strip();
    }
}
