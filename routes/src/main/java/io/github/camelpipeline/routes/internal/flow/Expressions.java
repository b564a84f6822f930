package io.github.camelpipeline.routes.internal.flow;

import io.github.camelpipeline.RowBatches;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.camel.builder.ExpressionClause;
import org.apache.camel.model.language.ExpressionDefinition;
import org.apache.camel.model.language.MethodCallExpression;
import org.jspecify.annotations.Nullable;

/** What can be told of an expression without evaluating it. */
public final class Expressions {
    private static final Set<String> READING_LANGUAGES =
            Set.of("", "constant", "simple", "header", "exchangeProperty", "variable", "jsonpath", "jq", "xpath");

    private Expressions() {}

    /** Java's builders wrap one definition in another. */
    private static ExpressionDefinition unwrapped(ExpressionDefinition given) {
        if (given.getExpressionType() != null) {
            return unwrapped(given.getExpressionType());
        }
        Object inner = given.getExpressionValue() != null ? given.getExpressionValue() : given.getPredicate();
        if (inner instanceof ExpressionClause<?> clause) {
            inner = clause.getExpressionType();
        }
        return inner instanceof ExpressionDefinition definition && !definition.equals(given)
                ? unwrapped(definition)
                : given;
    }

    private static String language(ExpressionDefinition expression) {
        return Objects.toString(expression.getLanguage(), "");
    }

    /** Its text, if it is the same for every message. */
    public static Optional<String> constant(@Nullable ExpressionDefinition given) {
        if (given == null) {
            return Optional.empty();
        }
        ExpressionDefinition expression = unwrapped(given);
        return Optional.ofNullable(expression.getExpression())
                .map(String::strip)
                .filter(text -> language(expression).equals("constant")
                        ? !text.startsWith("resource:")
                        : language(expression).equals("simple") && !isDynamic(text));
    }

    /** Whether Camel computes this URI or Simple text anew for each message. */
    public static boolean isDynamic(String text) {
        return text.contains("${") || text.contains("$simple{") || text.matches("(?s)(language|resource):.*");
    }

    /** Whether a split by it gives each row of the body to exactly one part. */
    public static boolean dividesRows(ExpressionDefinition given) {
        ExpressionDefinition expression = unwrapped(given);
        if (expression instanceof MethodCallExpression call) {
            return (call.getInstance() instanceof RowBatches
                            || RowBatches.NAME.equals(call.getRef())
                            || RowBatches.class.equals(call.getBeanType())
                            || RowBatches.class.getName().equals(call.getBeanTypeName()))
                    && Objects.toString(call.getMethod(), "").matches("split\\(\\s*\\$\\{body}\\s*,[^,]*\\)");
        }
        if (language(expression).equals("simple")) {
            return Objects.toString(expression.getExpression(), "").strip().matches("\\$\\{(body|collate\\(\\d+\\))}");
        }
        Object value = expression.getExpressionValue();
        return value != null
                && language(expression).isEmpty()
                && (RowBatches.class.equals(value.getClass().getEnclosingClass())
                        || value.toString().matches("body|simple[({]\\$\\{body}[)}]"));
    }

    /** Whether it calls a bean or a script, which may do anything. */
    public static boolean runsCode(@Nullable ExpressionDefinition given) {
        if (given == null) {
            return false;
        }
        ExpressionDefinition expression = unwrapped(given);
        return !READING_LANGUAGES.contains(language(expression))
                || Objects.toString(expression.getExpression(), "").contains("{bean:");
    }
}
