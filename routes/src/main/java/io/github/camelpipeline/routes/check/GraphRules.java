package io.github.camelpipeline.routes.check;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.internal.step.Nearest;
import io.github.camelpipeline.routes.internal.flow.Address;
import io.github.camelpipeline.routes.internal.flow.Flow;
import io.github.camelpipeline.routes.internal.flow.Step;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.camel.NamedNode;
import org.apache.camel.model.OptionalIdentifiedDefinition;

/** The rules about how routes and steps are named and connected. */
final class GraphRules {
    private final Databases databases;
    private final List<Flow> flows;
    private final Findings findings;

    GraphRules(Databases databases, List<Flow> flows, Findings findings) {
        this.databases = databases;
        this.flows = flows;
        this.findings = findings;
    }

    void core(boolean mayBeCalled) {
        List<Flow> reached = flows.stream()
                .filter(flow -> !flow.source().isCall())
                .flatMap(flow -> flow.withCalled(flows, Flow::allWithErrorPaths).stream())
                .toList();
        Set<String> routeIds = new HashSet<>();
        Map<String, NamedNode> stepIds = new HashMap<>();
        Set<String> names = new HashSet<>();
        for (Flow flow : flows) {
            if (flow.definition().hasCustomIdAssigned() && !routeIds.add(flow.id())) {
                findings.error("duplicate-id", flow, flow.from(), "Another route has this id", "Give each its own");
            }
            flow.all()
                    .filter(step -> step.definition() instanceof OptionalIdentifiedDefinition<?> node
                            && node.hasCustomIdAssigned()
                            // Camel prefixes the ids in a Kamelet, and a list's recipients have none.
                            && step.caller() == null
                            && !step.id().isEmpty()
                            && flow.definition().getNodePrefixId() == null)
                    .forEach(step -> {
                        if (stepIds.putIfAbsent(step.id(), step.definition()) != null) {
                            findings.error(
                                    "duplicate-id",
                                    flow,
                                    step,
                                    "Another step has the id " + step.id(),
                                    "Give each its own");
                        }
                    });
            names(flow, names);
            calls(flow);
            if (!reached.contains(flow)) {
                findings.add(
                        mayBeCalled ? Finding.Severity.WARNING : Finding.Severity.ERROR,
                        reached.isEmpty() ? "no-source" : "unreachable",
                        flow,
                        flow.from(),
                        "No route with a source of its own leads to " + flow.source(),
                        "Call it from one, or remove it");
            }
        }
    }

    private void names(Flow flow, Set<String> taken) {
        Address source = flow.source();
        if (source.scheme().equals("direct") && !taken.add("direct:" + source.path())) {
            findings.error("duplicate-name", flow, flow.from(), "Another route starts at " + source, "Rename one");
        }
        String checkpoint = source.has("checkpointName")
                ? source.text("checkpointName")
                : flow.definition().hasCustomIdAssigned() && flow.from().caller() == null ? flow.id() : source.path();
        if (source.isTable()
                && DeliveryRules.remembers(source)
                && !taken.add(checkpoint + "/" + source.text("partition"))) {
            findings.error(
                    "duplicate-name",
                    flow,
                    flow.from(),
                    "Another reader uses the checkpoint " + checkpoint,
                    "Give each its own route id or checkpointName");
        }
        Map<String, Address> steps = new HashMap<>();
        // Every use of a Kamelet has the same names, which its user cannot change.
        flow.all()
                .filter(step -> step.isAt(Address::isRowStep) && step.caller() == null)
                .forEach(step -> {
                    Address address = requireNonNull(step.address());
                    Address other = steps.putIfAbsent(address.path(), address);
                    if (other != null && !other.equals(address)) {
                        findings.error(
                                "duplicate-name",
                                flow,
                                step,
                                "Another step is named " + address.shown()
                                        + ", so their errors could not be told apart",
                                "Rename one");
                    }
                });
    }

    /** Steps in a row, with each Kamelet's own in its place. */
    private static Stream<Step> throughKamelets(List<Step> steps) {
        return steps.stream()
                .flatMap(step -> step.address() == null && step.kind().equals(Step.KAMELET)
                        ? throughKamelets(step.children())
                        : Stream.of(step));
    }

    private void calls(Flow flow) {
        for (Flow.Unseen unseen : flow.unseen()) {
            if (unseen.kamelet() != null) {
                findings.warning(
                        "unseen-kamelet",
                        flow,
                        unseen.kamelet(),
                        unseen.reason() + ", so its steps are not checked",
                        "Correct its name, parameters or file, or set camel.component.kamelet.location");
            }
        }
        flow.allWithErrorPaths()
                .filter(step -> step.isAt(address -> address.scheme().equals("direct")
                                && !address.path().matches(".*[$\\{]\\{.*"))
                        && Flow.calledBy(step, flows).isEmpty())
                .forEach(step -> findings.error(
                        "missing-target",
                        flow,
                        step,
                        "No route starts at " + step.address(),
                        "Add it, or correct the name"
                                + Nearest.hint(
                                        requireNonNull(step.address()).path(),
                                        flows.stream()
                                                .map(Flow::source)
                                                .filter(Address::isCall)
                                                .map(Address::shown)
                                                .toList())));
        flow.all().forEach(step -> Flow.calledBy(step, flows)
                // A route that calls itself under a condition may well end.
                .filter(called -> called.equals(flow)
                        ? flow.steps().contains(step)
                        : called.withCalled(flows, Flow::all).contains(flow))
                .ifPresent(called -> findings.error(
                        "cycle", flow, step, step.address() + " leads back to this route", "Remove one of the calls")));
    }

    void extended(Flow flow) {
        Address source = flow.source();
        if (!source.isCall()
                && flow.withCalled(flows, Flow::all).stream()
                        .flatMap(Flow::all)
                        .noneMatch(step -> step.isSink() || step.kind().equals("log"))) {
            findings.warning(
                    "no-sink",
                    flow,
                    flow.from(),
                    "Its rows are written nowhere",
                    "End it with a writer or another endpoint");
        }
        flow.all()
                .filter(step -> step.isAt(address -> address.isSame(source)
                        && (address.isCall()
                                || (address.isTable()
                                        && databases.of(address, "").equals(databases.of(source, ""))))))
                .forEach(step -> findings.warning(
                        "self-loop",
                        flow,
                        step,
                        "It sends to " + source + ", where it starts",
                        "Send the rows elsewhere, or make sure that they are not read again"));
        Stream.concat(Stream.of(flow.steps()), flow.all().map(Step::children)).forEach(siblings -> {
            Set<Address> seen = new HashSet<>();
            throughKamelets(siblings)
                    .filter(step -> step.isAt(address -> !address.scheme().equals("log") && !seen.add(address)))
                    .forEach(step -> findings.warning(
                            "doubled-edge", flow, step, "It sends to " + step.address() + " twice", "Remove one"));
        });
        List<String> callers = flows.stream()
                .filter(other -> !other.equals(flow)
                        && other.all().anyMatch(step -> Flow.calledBy(step, flows)
                                .filter(flow::equals)
                                .isPresent()))
                .map(Flow::id)
                .toList();
        if (callers.size() > 1 && flow.all().noneMatch(step -> step.kind().equals("aggregate"))) {
            findings.warning(
                    "fan-in",
                    flow,
                    flow.from(),
                    "It gets rows from " + String.join(" and ", callers) + ", and does not aggregate them",
                    "Make sure that their columns agree, or give each a route of its own");
        }
    }
}
