package io.github.camelpipeline.routes.check;

import io.github.camelpipeline.PipelineTransaction;
import io.github.camelpipeline.RowBatches;
import io.github.camelpipeline.routes.internal.flow.Expressions;
import io.github.camelpipeline.routes.internal.flow.NoOperation;
import io.github.camelpipeline.routes.internal.flow.Step;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.NamedNode;
import org.apache.camel.model.EnrichDefinition;
import org.apache.camel.model.HasExpressionType;
import org.apache.camel.model.LoadBalanceDefinition;
import org.apache.camel.model.LoopDefinition;
import org.apache.camel.model.MulticastDefinition;
import org.apache.camel.model.OnExceptionDefinition;
import org.apache.camel.model.PolicyDefinition;
import org.apache.camel.model.ProcessDefinition;
import org.apache.camel.model.RecipientListDefinition;
import org.apache.camel.model.RollbackDefinition;
import org.apache.camel.model.RoutingSlipDefinition;
import org.apache.camel.model.SetHeaderDefinition;
import org.apache.camel.model.SetPropertyDefinition;
import org.apache.camel.model.SplitDefinition;
import org.apache.camel.model.ToDefinition;
import org.apache.camel.model.ToDynamicDefinition;
import org.apache.camel.model.loadbalancer.CustomLoadBalancerDefinition;
import org.apache.camel.processor.aggregate.UseLatestAggregationStrategy;
import org.apache.camel.processor.aggregate.UseOriginalAggregationStrategy;
import org.jspecify.annotations.Nullable;

/** The kinds of step, and their options, whose effect on rows is known. Whatever is not listed here is in doubt. */
final class KnownSteps {
    /** What a pattern leaves in the body once its parts are done. */
    enum Result {
        ORIGINAL,
        LAST_PART,
        UNKNOWN
    }

    private static final Set<String> KINDS = Set.of(String.join(
                    " ",
                    "to toD enrich recipientList routingSlip kamelet multicast split loadBalance loop threads",
                    "choice when otherwise filter step pipeline policy stop throwException rollback validate",
                    "doTry doCatch doFinally circuitBreaker onFallback onException deadLetterChannel onCompletion",
                    "log delay throttle setHeader setProperty setVariable removeHeader removeHeaders removeVariable",
                    "setBody transform marshal unmarshal convertBodyTo process")
            .split(" "));

    private final CamelContext context;

    KnownSteps(CamelContext context) {
        this.context = context;
    }

    /** Why the step is not understood, apart from its endpoint and the steps within it. */
    Optional<String> doubt(Step step) {
        NamedNode node = step.definition();
        if (step.kind().matches("process|bean|script")) {
            return node instanceof ProcessDefinition process && process.getProcessor() instanceof NoOperation
                    ? Optional.empty()
                    : Optional.of("a " + step.kind() + " step may do anything with the rows");
        }
        if (step.hasComputedAddress()) {
            return Optional.of("the target of a " + step.kind() + " step is computed for each message");
        }
        if (!KINDS.contains(step.kind())) {
            return Optional.of("it does not know what a " + step.kind() + " step does to the rows");
        }
        if (node instanceof SplitDefinition split && !Expressions.dividesRows(split.getExpression())) {
            return Optional.of("a split by this expression may leave out or repeat rows");
        }
        if (!(node instanceof SplitDefinition)
                && node instanceof HasExpressionType has
                && Expressions.runsCode(has.getExpressionType())) {
            return Optional.of("the expression of a " + step.kind() + " step runs code, which may do anything");
        }
        if (node instanceof PolicyDefinition policy
                && !(bean(policy.getPolicy(), policy.getRef()) instanceof PipelineTransaction)) {
            return Optional.of("a policy other than pipelineTransaction may do anything with its steps");
        }
        return Optional.ofNullable(unknownOption(node))
                .map(option -> "it does not know what " + option + " does to the rows of a " + step.kind() + " step");
    }

    private static @Nullable String unknownOption(NamedNode node) {
        if (node instanceof ToDefinition to) {
            return named("a variable", to.getVariableSend(), to.getVariableReceive());
        } else if (node instanceof ToDynamicDefinition to) {
            return named(
                    "a variable or ignoreInvalidEndpoint",
                    to.getVariableSend(),
                    to.getVariableReceive(),
                    to.getIgnoreInvalidEndpoint());
        } else if (node instanceof EnrichDefinition enrich) {
            return named(
                    "a variable, ignoreInvalidEndpoint or shareUnitOfWork",
                    enrich.getVariableSend(),
                    enrich.getVariableReceive(),
                    enrich.getIgnoreInvalidEndpoint(),
                    enrich.getShareUnitOfWork());
        } else if (node instanceof RecipientListDefinition<?> list) {
            return named(
                    "onPrepare, shareUnitOfWork or ignoreInvalidEndpoints",
                    list.getOnPrepare(),
                    list.getOnPrepareProcessor(),
                    list.getShareUnitOfWork(),
                    list.getIgnoreInvalidEndpoints());
        } else if (node instanceof RoutingSlipDefinition<?> slip) {
            return named("ignoreInvalidEndpoints", slip.getIgnoreInvalidEndpoints());
        } else if (node instanceof SplitDefinition split) {
            return named(
                    "onPrepare or shareUnitOfWork",
                    split.getOnPrepare(),
                    split.getOnPrepareProcessor(),
                    split.getShareUnitOfWork());
        } else if (node instanceof MulticastDefinition all) {
            return named(
                    "onPrepare or shareUnitOfWork",
                    all.getOnPrepare(),
                    all.getOnPrepareProcessor(),
                    all.getShareUnitOfWork());
        } else if (node instanceof LoopDefinition loop) {
            return named("onPrepare", loop.getOnPrepare(), loop.getOnPrepareProcessor());
        } else if (node instanceof LoadBalanceDefinition balance) {
            return named("a custom balancer", balance.getLoadBalancerType() instanceof CustomLoadBalancerDefinition);
        } else if (node instanceof RollbackDefinition rollback) {
            return named("markRollbackOnlyLast", rollback.getMarkRollbackOnlyLast());
        } else if (node instanceof SetPropertyDefinition set) {
            return named("one of Camel's properties", set.getName().matches("Camel.*|.*[${]\\{.*"));
        } else if (node instanceof SetHeaderDefinition set) {
            return named("a header of camel-sql", set.getName().matches("(?i)CamelSql.*|.*[${]\\{.*"));
        } else if (node instanceof OnExceptionDefinition handler) {
            return named(
                    "a processor or the original message",
                    handler.getOnRedelivery(),
                    handler.getOnRedeliveryRef(),
                    handler.getOnExceptionOccurred(),
                    handler.getOnExceptionOccurredRef(),
                    handler.getUseOriginalMessage(),
                    handler.getUseOriginalBody());
        }
        return null;
    }

    /** The name, if any of the settings is on. */
    private static @Nullable String named(String name, @Nullable Object... settings) {
        return Stream.of(settings)
                        .anyMatch(setting -> !Objects.toString(setting, "false").equals("false"))
                ? name
                : null;
    }

    /** What the aggregation strategy of a split, multicast, recipient list or enrich makes of the parts. */
    Result result(NamedNode node) {
        Object strategy = null;
        if (node instanceof SplitDefinition split) {
            strategy = bean(split.getAggregationStrategyBean(), split.getAggregationStrategy());
            return strategy == null || strategy instanceof UseOriginalAggregationStrategy
                    ? Result.ORIGINAL
                    // The gathered parts are rows as long as the last step of each part leaves rows.
                    : strategy instanceof RowBatches ? Result.LAST_PART : Result.UNKNOWN;
        } else if (node instanceof MulticastDefinition all) {
            strategy = bean(all.getAggregationStrategyBean(), all.getAggregationStrategy());
        } else if (node instanceof RecipientListDefinition<?> list) {
            strategy = bean(list.getAggregationStrategyBean(), list.getAggregationStrategy());
        } else if (node instanceof EnrichDefinition enrich) {
            strategy = bean(enrich.getAggregationStrategyBean(), enrich.getAggregationStrategy());
        }
        return strategy == null || strategy instanceof UseLatestAggregationStrategy
                ? Result.LAST_PART
                : strategy instanceof UseOriginalAggregationStrategy ? Result.ORIGINAL : Result.UNKNOWN;
    }

    /** The bean that a step was given or names; its name if it is not at hand; null if there is none. */
    private @Nullable Object bean(@Nullable Object given, @Nullable String reference) {
        if (given != null || reference == null) {
            return given;
        }
        String name = reference.replaceFirst("^#(bean:)?", "");
        Object found = context.getRegistry().lookupByName(name);
        if (found != null) {
            return found;
        }
        // The component binds these two when it starts.
        if (name.equals(RowBatches.NAME) || name.equals("class:" + RowBatches.class.getName())) {
            return new RowBatches();
        }
        return name.equals(PipelineTransaction.NAME) ? new PipelineTransaction() : name;
    }
}
