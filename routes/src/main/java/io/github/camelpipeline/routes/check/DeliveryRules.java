package io.github.camelpipeline.routes.check;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.routes.internal.flow.Address;
import io.github.camelpipeline.routes.internal.flow.Flow;
import io.github.camelpipeline.routes.internal.flow.Step;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.model.OnExceptionDefinition;
import org.apache.camel.model.RedeliveryPolicyDefinition;

/** The rules about rows that could be lost or doubled. */
final class DeliveryRules {
    private final List<Flow> flows;
    private final Findings findings;

    /** A step on the way of a source's rows. */
    private record Stop(Flow flow, Step step, Address address) {}

    DeliveryRules(List<Flow> flows, Findings findings) {
        this.flows = flows;
        this.findings = findings;
    }

    static boolean remembers(Address reader) {
        return reader.isDeadLetters()
                || Stream.of("incrementalColumn", "flagColumn").anyMatch(reader::has)
                || hasKinds(reader);
    }

    private static boolean hasKinds(Address reader) {
        return reader.isOpenFga()
                || Stream.of("fullReload", "fullReloadInterval", "changeTracking")
                        .anyMatch(reader::has);
    }

    static boolean drops(Address step) {
        return step.text("whenFull").toLowerCase(Locale.ROOT).startsWith("drop");
    }

    /** What tells one pool from another; empty if the endpoint names no database under this prefix. */
    static List<Object> database(Address address, String prefix) {
        return Stream.of("dataSource", "url", "username", "credentials")
                .map(name -> address.options().get(prefix + name))
                .filter(Objects::nonNull)
                .map(value -> value instanceof String text ? text.replaceFirst("^#bean:", "#") : value)
                .toList();
    }

    private static List<Object> keeper(Address reader) {
        return database(reader, reader.isDeadLetters() ? "" : "checkpoint");
    }

    private static boolean leaves(Step step) {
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

    private boolean joins(Flow reader, Stop stop) {
        List<Object> keeper = keeper(reader.source());
        return !keeper.isEmpty()
                && (stop.address().isTable() || stop.address().isDeadLetters())
                && keeper.equals(database(stop.address(), ""));
    }

    void guarantee(Flow flow) {
        Address reader = flow.source();
        if (!reader.isReader()) {
            return;
        }
        Optional<String> loss = reach(flow).stream()
                .flatMap(Flow::all)
                .filter(step -> leaves(step) || step.isAt(DeliveryRules::drops))
                .map(Step::label)
                .findFirst();
        List<Stop> sinks = stops(
                flow,
                step -> step.isSink() && !step.isAt(address -> address.scheme().matches("log|micrometer")));
        Optional<Stop> outside =
                sinks.stream().filter(stop -> !joins(flow, stop)).findFirst();
        String verdict = loss.isPresent()
                ? "No guarantee, because a crash or a full queue loses rows at this step: " + loss.get()
                : !remembers(reader)
                        ? "At least once, because it keeps no position, and each run reads every row again"
                        : keeper(reader).isEmpty()
                                ? "At least once, because its position is in a file, which cannot commit with the rows"
                                : outside.isPresent()
                                        ? "At least once, because "
                                                + outside.get().address() + " is not known to commit with its position"
                                        : sinks.isEmpty()
                                                ? "At least once, because no writer commits with its position"
                                                : "Exactly once, because its position commits in the same transaction as "
                                                        + sinks.stream()
                                                                .map(stop -> stop.address()
                                                                        .toString())
                                                                .distinct()
                                                                .collect(Collectors.joining(" and "));
        findings.add(Finding.Severity.NOTE, "guarantee", flow, flow.from(), verdict, "");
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
                            ? !remembers(source) || !joins(flow, stop)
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
