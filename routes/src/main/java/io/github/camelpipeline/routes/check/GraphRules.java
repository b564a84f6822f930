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
    private final List<Flow> flows;
    private final Findings findings;

    GraphRules(List<Flow> flows, Findings findings) {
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
                : flow.definition().hasCustomIdAssigned() ? flow.id() : source.path();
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
        flow.all().filter(step -> step.isAt(Address::isRowStep)).forEach(step -> {
            Address address = requireNonNull(step.address());
            Address other = steps.putIfAbsent(address.path(), address);
            if (other != null && !other.equals(address)) {
                findings.error(
                        "duplicate-name",
                        flow,
                        step,
                        "Another step is named " + address.shown() + ", so their errors could not be told apart",
                        "Rename one");
            }
        });
    }

    private void calls(Flow flow) {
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
                                        && DeliveryRules.database(address, "")
                                                .equals(DeliveryRules.database(source, ""))))))
                .forEach(step -> findings.warning(
                        "self-loop",
                        flow,
                        step,
                        "It sends to " + source + ", where it starts",
                        "Send the rows elsewhere, or make sure that they are not read again"));
        Stream.concat(Stream.of(flow.steps()), flow.all().map(Step::children)).forEach(siblings -> {
            Set<Address> seen = new HashSet<>();
            siblings.stream()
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
