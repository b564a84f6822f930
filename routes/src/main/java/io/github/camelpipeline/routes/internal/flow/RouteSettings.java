package io.github.camelpipeline.routes.internal.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.camel.ErrorHandlerFactory;
import org.apache.camel.model.ModelCamelContext;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.model.errorhandler.DefaultErrorHandlerDefinition;
import org.apache.camel.model.errorhandler.NoErrorHandlerDefinition;
import org.apache.camel.support.PatternHelper;
import org.jspecify.annotations.Nullable;

/** Finds what acts on a route's messages without being one of its steps. */
final class RouteSettings {
    private static final Set<String> KNOWN_HANDLERS = Set.of(
            "DefaultErrorHandlerDefinition",
            "DefaultErrorHandlerBuilder",
            "DeadLetterChannelDefinition",
            "DeadLetterChannelBuilder");

    private RouteSettings() {}

    /** Each entry continues the sentence "Cannot tell, because". */
    static List<String> notUnderstood(
            RouteDefinition route, @Nullable ErrorHandlerFactory handler, Placeholders placeholders) {
        List<String> reasons = new ArrayList<>();
        if (route.getOutputs().stream().anyMatch(node -> node.getShortName().startsWith("intercept"))) {
            reasons.add("an interceptor may change or skip its steps");
        }
        if (route.getRoutePolicyRef() != null
                || (route.getRoutePolicies() != null
                        && !route.getRoutePolicies().isEmpty())) {
            reasons.add("a route policy may do anything with its messages");
        }
        if (route.getInputType() != null
                || route.getOutputType() != null
                || route.getInput().getVariableReceive() != null) {
            reasons.add("inputType, outputType or variableReceive may replace its rows");
        }
        if (route.getRouteConfigurationId() != null) {
            Stream.of(placeholders.fill(route.getRouteConfigurationId()).split(","))
                    .filter(id -> ((ModelCamelContext) placeholders.context())
                            .getRouteConfigurationDefinitions().stream()
                                    .noneMatch(known ->
                                            PatternHelper.matchPattern(Objects.toString(known.getId(), "*"), id)))
                    .forEach(id -> reasons.add("the route configuration " + id + " is not among those checked"));
        }
        if (handler == null) {
            reasons.add("its error handler is a reference to a bean that is not at hand");
        } else if (handler instanceof DefaultErrorHandlerDefinition known
                && KNOWN_HANDLERS.contains(handler.getClass().getSimpleName())) {
            if (changesMessage(known)) {
                reasons.add("its error handler runs a processor, or uses the original message");
            }
        } else if (!(handler instanceof NoErrorHandlerDefinition)) {
            reasons.add("its error handler is a " + handler.getClass().getSimpleName());
        }
        return reasons;
    }

    private static boolean changesMessage(DefaultErrorHandlerDefinition handler) {
        return Stream.of(
                        handler.getOnRedeliveryRef(),
                        handler.getOnRedeliveryProcessor(),
                        handler.getOnExceptionOccurredRef(),
                        handler.getOnExceptionOccurredProcessor(),
                        handler.getOnPrepareFailureRef(),
                        handler.getOnPrepareFailureProcessor(),
                        handler.getUseOriginalMessage(),
                        handler.getUseOriginalBody())
                .anyMatch(setting -> setting != null && !"false".equals(setting));
    }
}
