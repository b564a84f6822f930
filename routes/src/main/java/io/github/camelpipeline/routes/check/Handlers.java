package io.github.camelpipeline.routes.check;

import io.github.camelpipeline.RowException;
import io.github.camelpipeline.routes.internal.flow.Expressions;
import io.github.camelpipeline.routes.internal.flow.Step;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.camel.Predicate;
import org.apache.camel.model.CatchDefinition;
import org.apache.camel.model.ExpressionSubElementDefinition;
import org.apache.camel.model.OnExceptionDefinition;
import org.apache.camel.model.ThrowExceptionDefinition;
import org.jspecify.annotations.Nullable;

/** Tells which failures an error path takes. */
final class Handlers {
    private Handlers() {}

    /** Whether the batch may go on after it. Otherwise the failure stands. */
    static boolean takes(Step handler) {
        return !(handler.definition() instanceof OnExceptionDefinition clause)
                || mayHold(clause.getHandled(), clause.getHandledPolicy())
                || mayHold(clause.getContinued(), clause.getContinuedPolicy());
    }

    private static boolean mayHold(@Nullable ExpressionSubElementDefinition written, @Nullable Predicate built) {
        return written != null
                ? Expressions.constant(written.getExpressionType())
                        .filter("false"::equalsIgnoreCase)
                        .isEmpty()
                : built != null && !built.toString().equals("false");
    }

    /** Whether it matches {@link RowException} alone. */
    static boolean isForBadRows(Step handler) {
        List<String> types = List.of();
        if (handler.definition() instanceof OnExceptionDefinition clause) {
            types = clause.getExceptions();
        } else if (handler.definition() instanceof CatchDefinition clause) {
            types = Stream.concat(
                            Objects.requireNonNullElse(clause.getExceptions(), List.<String>of()).stream(),
                            Stream.ofNullable(clause.getExceptionClasses())
                                    .flatMap(List::stream)
                                    .map(Class::getName))
                    .toList();
        }
        return !types.isEmpty() && types.stream().allMatch(RowException.class.getName()::equals);
    }

    /** Whether a step may raise a {@link RowException} for a message that holds good rows too. */
    static boolean failsWholeBatch(Step step) {
        return step.isAt(address ->
                        address.has("errorScope") && !address.text("errorScope").equalsIgnoreCase("row"))
                || (step.definition() instanceof ThrowExceptionDefinition thrower
                        && (thrower.getException() instanceof RowException || thrower.getRef() != null));
    }
}
