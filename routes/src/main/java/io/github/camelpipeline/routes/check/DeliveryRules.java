package io.github.camelpipeline.routes.check;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.routes.internal.flow.Address;
import io.github.camelpipeline.routes.internal.flow.Flow;
import io.github.camelpipeline.routes.internal.flow.Step;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.model.OnExceptionDefinition;
import org.apache.camel.model.RedeliveryPolicyDefinition;

/** The rules about rows that could be lost or doubled. */
final class DeliveryRules {
    private final CamelContext context;
    private final Databases databases;
    private final List<Flow> flows;
    private final Findings findings;

    /** A step on the way of a source's rows. */
    private record Stop(Flow flow, Step step, Address address) {}

    DeliveryRules(CamelContext context, List<Flow> flows, Findings findings) {
        this.context = context;
        this.databases = new Databases(context);
        this.flows = flows;
        this.findings = findings;
    }

    static boolean remembers(Address reader) {
        return reader.isDeadLetters()
                || Stream.of("incrementalColumn", "flagColumn").anyMatch(reader::has)
                || hasKinds(reader);
    }

    static boolean hasKinds(Address reader) {
        return reader.isOpenFga()
                || Stream.of("fullReload", "fullReloadInterval", "changeTracking")
                        .anyMatch(reader::has);
    }

    static boolean drops(Address step) {
        return step.text("whenFull").toLowerCase(Locale.ROOT).startsWith("drop");
    }

    static boolean leaves(Step step) {
        return List.of("wireTap", "aggregate", "resequence").contains(step.kind())
                || step.isAt(address -> address.scheme().matches("seda|disruptor"));
    }

    private List<Flow> reach(Flow flow) {
        return flow.withCalled(flows, Flow::all);
    }

    private List<Stop> stops(Flow flow, java.util.function.Predicate<Step> test) {
        return reach(flow).stream()
                .flatMap(each -> each.all()
                        .filter(step -> step.address() != null && test.test(step))
                        .map(step -> new Stop(each, step, requireNonNull(step.address()))))
                .toList();
    }

    void core(Flow flow) {
        if (flow.source().isReader()) {
            String verdict = new Guarantee(context, flow, flows).verdict();
            findings.add(Finding.Severity.NOTE, "guarantee", flow, flow.from(), verdict, "");
            sqlBesideBatch(flow.source(), flow, false, new HashSet<>());
        } else if (flow.source().scheme().equals("kamelet")) {
            String verdict = "Cannot tell, because it does not see into " + flow.source();
            findings.add(Finding.Severity.NOTE, "guarantee", flow, flow.from(), verdict, "");
        }
    }

    private void sqlBesideBatch(Address reader, Flow flow, boolean transacted, Set<String> visited) {
        if (visited.add(flows.indexOf(flow) + " " + transacted)) {
            Stream.concat(flow.steps().stream(), flow.errorPaths().stream())
                    .forEach(step -> sqlBesideBatch(reader, flow, step, transacted, visited));
        }
    }

    private void sqlBesideBatch(Address reader, Flow flow, Step step, boolean transacted, Set<String> visited) {
        if (leaves(step) || step.kind().equals("onCompletion")) {
            return;
        }
        if (step.isAt(address -> address.isSql() && databases.bypassesBatch(reader, address))) {
            findings.add(
                    transacted ? Finding.Severity.ERROR : Finding.Severity.WARNING,
                    "sql-outside-batch",
                    flow,
                    step,
                    step.address() + " opens a second transaction on the checkpoint's database, which does not see"
                            + " the batch's rows and may wait for their locks",
                    "Give it a JoiningDataSource around that data source"
                            + (transacted ? ", and remove transacted()" : ""));
        }
        Flow.calledBy(step, flows).ifPresent(called -> sqlBesideBatch(reader, called, transacted, visited));
        step.children()
                .forEach(child -> sqlBesideBatch(
                        reader, flow, child, transacted || step.kind().equals("transacted"), visited));
    }

    void extended(Flow flow) {
        Address source = flow.source();
        boolean reads = source.isReader();
        if (reads) {
            reach(flow).forEach(each -> each.all()
                    .filter(DeliveryRules::leaves)
                    .forEach(step -> findings.warning(
                            "leaves-transaction",
                            each,
                            step,
                            "The rows leave their batch here, so a crash after its commit loses them",
                            "Use direct:, or write them before this step")));
        }
        for (Stop stop : source.isCall() ? List.<Stop>of() : stops(flow, step -> step.isAt(Address::isTable))) {
            Address writer = stop.address();
            boolean inserts =
                    writer.has("operation") ? writer.text("operation").equalsIgnoreCase("insert") : !hasKinds(source);
            if (inserts
                    && (reads
                            ? !remembers(source) || !databases.joins(source, writer)
                            : source.scheme().matches("file|s?ftps?") && !writer.has("loadOnce"))) {
                findings.warning(
                        "repeated-insert",
                        stop.flow(),
                        stop.step(),
                        "After a crash, " + writer + " would insert some rows again",
                        "Set operation=upsert, or "
                                + (!reads
                                        ? "loadOnce=true"
                                        : !remembers(source)
                                                ? "read incrementally"
                                                : "keep the reader's position in this database, with checkpointDataSource or checkpointUrl"));
            }
        }
        flow.allWithErrorPaths()
                .filter(step -> step.children().stream().flatMap(Step::all).allMatch(within -> within.kind()
                                .equals("stop"))
                        && swallows(step))
                .forEach(step -> findings.warning(
                        "silent-drop",
                        flow,
                        step,
                        "This handler drops the rows that fail, and neither keeps nor logs them",
                        "Send them to pipeline-dead-letter:, or add a log step"));
    }

    private static boolean swallows(Step step) {
        if (!(step.definition() instanceof OnExceptionDefinition handler)) {
            return step.kind().equals("doCatch");
        }
        String handled = handler.getHandled() != null
                ? handler.getHandled().getExpressionType().getExpression()
                : String.valueOf(handler.getHandledPolicy());
        RedeliveryPolicyDefinition policy = handler.getRedeliveryPolicyType();
        return !String.valueOf(handled).matches("null|false")
                && (policy == null || !"true".equals(policy.getLogHandled()));
    }
}
