package io.github.camelpipeline.internal.camel.producer;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.value.error.BadValueException;
import java.math.BigDecimal;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Expression;
import org.apache.camel.Predicate;
import org.jspecify.annotations.Nullable;

/** A Simple predicate that compares numbers exactly. Simple alone cuts both sides to whole numbers, so that 0.50 > 0 is false. */
final class ExactPredicate {
    private static final String FUNCTION = "\\$\\{(?:[^{}]|\\{[^{}]*})*}";
    private static final String QUOTED = "'[^']*'|\"[^\"]*\"";
    private static final String NUMBER = "-?\\d+(?:\\.\\d+)?";
    private static final String OPERAND = "(" + FUNCTION + "|" + QUOTED + "|" + NUMBER + ")";
    private static final Pattern JOINT = Pattern.compile(FUNCTION + "|" + QUOTED + "|\\s(&&|\\|\\|)\\s");
    private static final Pattern COMPARISON =
            Pattern.compile(OPERAND + "\\s+([=!]=|[<>]=?|!?in|!?range)\\s+" + OPERAND);

    private ExactPredicate() {}

    static Predicate of(CamelContext context, String text) {
        // Simple reports the syntax errors.
        Predicate whole = simple(context, text);
        if (text.contains(" ? ") || text.startsWith("resource:")) {
            return whole;
        }
        Predicate result = exchange -> true;
        boolean and = true;
        int from = 0;
        for (Matcher joint = JOINT.matcher(text); joint.find(); ) {
            if (joint.group(1) != null) {
                result = join(result, and, term(context, text.substring(from, joint.start())));
                and = joint.group(1).equals("&&");
                from = joint.end();
            }
        }
        return join(result, and, term(context, text.substring(from)));
    }

    /** From left to right, as in Simple. */
    private static Predicate join(Predicate left, boolean and, Predicate right) {
        return and
                ? exchange -> left.matches(exchange) && right.matches(exchange)
                : exchange -> left.matches(exchange) || right.matches(exchange);
    }

    private static Predicate simple(CamelContext context, String text) {
        Predicate predicate = context.resolveLanguage("simple").createPredicate(text.strip());
        predicate.init(context);
        return predicate;
    }

    private static Predicate term(CamelContext context, String text) {
        Predicate simple = simple(context, text);
        Matcher parts = COMPARISON.matcher(text.strip());
        if (!parts.matches()) {
            return simple;
        }
        Function<Exchange, @Nullable Object> first = operand(context, parts.group(1));
        Function<Exchange, @Nullable Object> second = operand(context, parts.group(3));
        String operator = parts.group(2);
        return exchange -> {
            Object left = first.apply(exchange);
            Object right = second.apply(exchange);
            boolean numeric = (left instanceof Number || right instanceof Number || operator.endsWith("range"))
                    && (left instanceof Number || left instanceof String)
                    && (right instanceof Number || right instanceof String);
            return numeric
                    ? holds(requireNonNull(left), operator, requireNonNull(right), text.strip())
                    : simple.matches(exchange);
        };
    }

    private static Function<Exchange, @Nullable Object> operand(CamelContext context, String text) {
        if (text.matches(NUMBER)) {
            BigDecimal number = new BigDecimal(text);
            return exchange -> number;
        }
        Expression expression = context.resolveLanguage("simple")
                .createExpression(text.startsWith("$") ? text : text.substring(1, text.length() - 1));
        expression.init(context);
        return exchange -> expression.evaluate(exchange, Object.class);
    }

    private static boolean holds(Object left, String operator, Object right, String term) {
        return switch (operator) {
            case "==" -> same(left, right);
            case "!=" -> !same(left, right);
            case "in", "!in" ->
                operator.equals("in")
                        == Stream.of(right.toString().split(",", -1)).anyMatch(each -> same(left, each));
            case "range", "!range" -> {
                String[] ends = right.toString().split("\\.\\.", 2);
                yield operator.equals("range")
                        == (order(left, ends[0], term) >= 0 && order(left, ends[ends.length - 1], term) <= 0);
            }
            default -> {
                int order = order(left, right, term);
                yield order == 0 ? operator.endsWith("=") : operator.startsWith(order > 0 ? ">" : "<");
            }
        };
    }

    private static boolean same(Object left, Object right) {
        BigDecimal first = number(left);
        BigDecimal second = number(right);
        return (first != null && second != null)
                ? first.compareTo(second) == 0
                : left.toString().equals(right.toString());
    }

    private static int order(Object left, Object right, String term) {
        BigDecimal first = number(left);
        BigDecimal second = number(right);
        if (first != null && second != null) {
            return first.compareTo(second);
        }
        if (left instanceof Number one && right instanceof Number other) {
            return Double.compare(one.doubleValue(), other.doubleValue());
        }
        throw new BadValueException(
                "a side of " + term + " is not a plain number: put pipeline-convert before this step");
    }

    private static @Nullable BigDecimal number(Object value) {
        try {
            return value instanceof BigDecimal exact
                    ? exact
                    : new BigDecimal(value.toString().strip());
        } catch (NumberFormatException e) {
            return null;
        }
    }
}
