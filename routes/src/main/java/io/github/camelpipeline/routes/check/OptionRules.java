package io.github.camelpipeline.routes.check;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.step.Nearest;
import io.github.camelpipeline.internal.step.StepSyntax;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.routes.internal.flow.Address;
import io.github.camelpipeline.routes.internal.flow.Flow;
import io.github.camelpipeline.routes.internal.flow.Step;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.model.OnExceptionDefinition;
import org.apache.camel.model.RedeliveryPolicyDefinition;
import org.apache.camel.model.errorhandler.DefaultErrorHandlerDefinition;
import org.jspecify.annotations.Nullable;

/** The rules about the options of endpoints and error handlers. */
final class OptionRules {
    private final CamelContext context;
    private final Findings findings;
    private final Map<String, JsonNode> catalogs = new HashMap<>();

    OptionRules(CamelContext context, Findings findings) {
        this.context = context;
        this.findings = findings;
    }

    void core(Flow flow) {
        Stream.concat(Stream.of(flow.from()), flow.allWithErrorPaths())
                .filter(step -> step.isAt(address -> address.scheme().matches("[\\w-]+")))
                .forEach(step -> {
                    Address address = requireNonNull(step.address());
                    JsonNode catalog =
                            catalogs.computeIfAbsent(address.scheme(), scheme -> Address.catalog(context, scheme));
                    if (catalog.isMissingNode()) {
                        if (!step.isAt(this::isAtHand)) {
                            findings.error(
                                    "unknown-component",
                                    flow,
                                    step,
                                    "There is no component " + address.scheme(),
                                    "Correct the name, or add its jar");
                        }
                    } else if (!catalog.path("component")
                            .path("lenientProperties")
                            .asBoolean()) {
                        address.options()
                                .keySet()
                                .forEach(name -> option(flow, step, address, name, catalog.path("properties")));
                        operations(flow, step, address);
                    }
                });
    }

    private boolean isAtHand(Address address) {
        return context.hasComponent(address.scheme()) != null
                || context.getRegistry().lookupByName(address.scheme()) != null
                || address.scheme().equals("output");
    }

    private void option(Flow flow, Step step, Address address, String name, JsonNode known) {
        JsonNode option = known.properties().stream()
                .filter(each -> each.getKey().equalsIgnoreCase(name)
                        || (each.getValue().has("prefix")
                                && name.startsWith(each.getValue().get("prefix").asText())))
                .min(Comparator.comparing(each -> !each.getKey().equalsIgnoreCase(name)))
                .map(Map.Entry::getValue)
                .orElse(null);
        String value = address.text(name);
        if (option == null) {
            List<String> names = known.properties().stream()
                    .map(each -> each.getValue().has("prefix")
                            ? each.getValue().get("prefix").asText() + name.substring(name.indexOf('.') + 1)
                            : each.getKey())
                    .toList();
            findings.error(
                    "unknown-option",
                    flow,
                    step,
                    address + " has no option " + name,
                    "Correct its name" + Nearest.hint(name, names));
        } else if (address.scheme().startsWith("pipeline")
                && !option.has("prefix")
                && !value.matches("(?s)#.*|.*[$\\{]\\{.*")) {
            List<String> choices = option.has("enum")
                    ? Json.texts(option.get("enum"))
                    : option.path("type").asText().equals("boolean") ? List.of("true", "false") : List.of();
            if (choices.isEmpty()
                    ? option.path("type").asText().equals("integer") && !value.matches("-?\\d+")
                    : choices.stream().noneMatch(choice -> choice.replace("_", "")
                            .equalsIgnoreCase(value.replaceAll("[-_]", "")))) {
                findings.error(
                        "wrong-value",
                        flow,
                        step,
                        name + " cannot be " + value,
                        choices.isEmpty()
                                ? "Give a whole number"
                                : "Give one of " + String.join(", ", choices).toLowerCase(Locale.ROOT));
            }
            if (option.path("label").asText().contains(step.kind().equals("from") ? "producer" : "consumer")) {
                findings.warning(
                        "unused-option",
                        flow,
                        step,
                        name + " has no effect on a " + (step.kind().equals("from") ? "reader" : "writer"),
                        "Move it to the other end");
            }
        }
    }

    private void operations(Flow flow, Step step, Address address) {

        try {
            if (address.options().toString().contains("{{")) {
                return;
            }
            if (address.scheme().equals("pipeline-cleanse")) {
                StepSyntax.checkCleanse(
                        address.operations(), address.has("zone") ? ZoneId.of(address.text("zone")) : null);
            } else if (address.scheme().equals("pipeline-convert")) {
                StepSyntax.checkConvert(
                        address.operations(), address.text("locale"), context.getClassResolver()::resolveClass);
            }
        } catch (SetupException | DateTimeException e) {
            findings.error("wrong-value", flow, step, address + " cannot start", String.valueOf(e.getMessage()));
        }
    }

    void extended(Flow flow) {
        Address source = flow.source();
        if ((source.text("onFailure").equalsIgnoreCase("restart")
                        || source.text("onOutage").equalsIgnoreCase("restart"))
                && source.number("maxRestarts", -1) == 0) {
            findings.warning(
                    "resilience", flow, flow.from(), "It is to restart, but maxRestarts is 0", "Raise maxRestarts");
        }
        if (source.has("maxRestarts")
                && source.text("onOutage").equalsIgnoreCase("fail")
                && !source.text("onFailure").equalsIgnoreCase("restart")) {
            findings.warning(
                    "resilience",
                    flow,
                    flow.from(),
                    "It has maxRestarts, but nothing restarts it",
                    "Set onOutage or onFailure to restart");
        }
        for (Step path : flow.errorPaths()) {
            if (path.definition() instanceof OnExceptionDefinition handler
                    && handler.getRetryWhile() == null
                    && handler.getRetryWhilePolicy() == null
                    && handler.getRedeliveryPolicyRef() == null) {
                redelivery(flow, path, handler.getRedeliveryPolicyType());
            }
        }
        if (flow.definition().getErrorHandlerFactory() instanceof DefaultErrorHandlerDefinition handler
                && handler.hasRedeliveryPolicy()
                && handler.getRetryWhileRef() == null
                && handler.getRetryWhilePredicate() == null) {
            redelivery(flow, flow.from(), handler.getRedeliveryPolicy());
        }
        flow.all()
                .filter(step -> step.isAt(Address::isRowStep))
                .forEach(step -> parallelism(flow, step, requireNonNull(step.address())));
    }

    private void redelivery(Flow flow, Step step, @Nullable RedeliveryPolicyDefinition policy) {
        if (policy != null
                && Objects.toString(policy.getMaximumRedeliveries(), "0").equals("0")
                && Stream.of(policy.getRedeliveryDelay(), policy.getBackOffMultiplier(), policy.getDelayPattern())
                        .anyMatch(Objects::nonNull)) {
            findings.warning(
                    "resilience",
                    flow,
                    step,
                    "The error handler has a delay for retries, but allows none",
                    "Set maximumRedeliveries");
        }
    }

    private void parallelism(Flow flow, Step step, Address address) {
        long threads = address.number("parallelism", 1);
        int processors = Runtime.getRuntime().availableProcessors();
        if (threads > 4 && !address.has("queueSize")) {
            findings.warning(
                    "parallel-queue",
                    flow,
                    step,
                    address + " has " + threads + " threads, and the default queue",
                    "Set queueSize to 2 to 10 times that");
        }
        if (threads > 8 && !address.text("preserveOrder").equalsIgnoreCase("false")) {
            findings.warning(
                    "parallel-order",
                    flow,
                    step,
                    address + " keeps the order of rows across " + threads + " threads",
                    "Set preserveOrder=false unless the order matters");
        }
        if (DeliveryRules.drops(address) && !address.has("queueSize")) {
            findings.warning(
                    "parallel-drop",
                    flow,
                    step,
                    address + " drops what exceeds a queue whose size it does not set",
                    "Set queueSize, or whenFull=block");
        }
        if (threads > 4L * processors) {
            findings.warning(
                    "parallel-threads",
                    flow,
                    step,
                    address + " has " + threads + " threads for " + processors + " processors",
                    "Lower parallelism, unless they mostly wait");
        }
    }
}
