package io.github.camelpipeline.routes.check;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.routes.flow.RouteModel;
import io.github.camelpipeline.routes.internal.flow.Address;
import io.github.camelpipeline.routes.internal.flow.Flow;
import io.github.camelpipeline.routes.internal.flow.Step;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks routes by their model. It moves no data, and connects to nothing unless it is told to. */
public final class PipelineCheck {
    private static final Logger LOG = LoggerFactory.getLogger(PipelineCheck.class);

    private final CamelContext context;
    private final List<Flow> flows;
    private final boolean mayBeCalled;
    private boolean extended = true;
    private boolean connect;

    private PipelineCheck(CamelContext context, List<Flow> flows, boolean mayBeCalled) {
        this.context = context;
        this.flows = flows;
        this.mayBeCalled = mayBeCalled;
    }

    /** For an application, whose own code may send to a {@code direct:} route that no other route calls. */
    public static PipelineCheck of(CamelContext context) {
        return new PipelineCheck(context, Flow.expanded(context), true);
    }

    public static PipelineCheck of(RouteModel files) {
        return new PipelineCheck(files.context(), Flow.expanded(files.context(), files.routes()), false);
    }

    /** Makes a context check its routes before it starts them. An error stops it, and the rest is logged. */
    public static void atStart(CamelContext context) {
        context.addLifecycleStrategy(new org.apache.camel.support.LifecycleStrategySupport() {
            @Override
            public void onContextInitializing(CamelContext starting) {
                of(starting).require();
            }

            @Override
            public void onContextStarting(CamelContext starting) {
                of(starting).require();
            }
        });
    }

    /** Leaves out the rules that are advice. */
    public PipelineCheck withoutExtendedRules() {
        extended = false;
        return this;
    }

    /** Also follows the columns from source to target, for which it reads the databases' catalogs. */
    public PipelineCheck connect() {
        connect = true;
        return this;
    }

    public List<Finding> run() {
        if (flows.isEmpty()) {
            return List.of(new Finding(
                    Finding.Severity.ERROR, "no-source", "", "", 0, "There is no route to check", "Add one"));
        }
        Findings findings = new Findings();
        GraphRules graph = new GraphRules(new Databases(context), flows, findings);
        graph.core(mayBeCalled);
        OptionRules options = new OptionRules(context, findings);
        DeliveryRules delivery = new DeliveryRules(context, flows, findings);
        for (Flow flow : flows) {
            options.core(flow);
            delivery.core(flow);
            if (extended) {
                graph.extended(flow);
                options.extended(flow);
                delivery.extended(flow);
                new BodyTypes(flows, findings).follow(flow);
            }
        }
        if (connect) {
            try (ColumnRules columns = new ColumnRules(context, flows, findings)) {
                flows.forEach(columns::follow);
            }
        }
        return findings.sorted();
    }

    /** Throws if there is an error, and logs the other findings. */
    public void require() {
        List<Finding> findings = run();
        List<Finding> errors = findings.stream()
                .filter(finding -> finding.severity() == Finding.Severity.ERROR)
                .toList();
        if (!errors.isEmpty()) {
            throw new SetupException(errors.stream().map(Finding::toString).collect(Collectors.joining("\n")));
        }
        findings.forEach(finding -> LOG.atLevel(
                        finding.severity() == Finding.Severity.NOTE
                                ? org.slf4j.event.Level.INFO
                                : org.slf4j.event.Level.WARN)
                .log("{}", finding));
    }

    /** Why a route must not end with a step to this URI; empty if it may. */
    public Optional<String> cannotConnect(String routeId, String uri) {
        Optional<Flow> from =
                flows.stream().filter(flow -> flow.id().equals(routeId)).findFirst();
        if (from.isEmpty()) {
            return Optional.of("There is no route " + routeId);
        }
        Address address = Address.of(context, uri, null);
        Step step = new Step(
                "",
                "to",
                address.toString(),
                "",
                address,
                List.of(),
                from.get().from().definition(),
                null);
        Optional<Flow> called = Flow.calledBy(step, flows);
        if (address.scheme().equals("direct") && called.isEmpty()) {
            return Optional.of("No route starts at " + address);
        }
        if (called.isPresent() && called.get().withCalled(flows, Flow::all).contains(from.get())) {
            return Optional.of(called.equals(from) ? "The route would call itself" : "The routes would form a cycle");
        }
        BodyTypes.Body body = new BodyTypes(flows, new Findings()).follow(from.get());
        Findings findings = new Findings();
        new BodyTypes(flows, findings).through(from.get(), List.of(step), body);
        return findings.sorted().stream().findFirst().map(Finding::message);
    }

    public boolean canConnect(String routeId, String uri) {
        return cannotConnect(routeId, uri).isEmpty();
    }
}
