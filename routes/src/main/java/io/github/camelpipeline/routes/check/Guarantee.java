package io.github.camelpipeline.routes.check;

import io.github.camelpipeline.routes.internal.flow.Address;
import io.github.camelpipeline.routes.internal.flow.Expressions;
import io.github.camelpipeline.routes.internal.flow.Flow;
import io.github.camelpipeline.routes.internal.flow.Step;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.model.ConvertBodyDefinition;
import org.apache.camel.model.LoadBalanceDefinition;
import org.apache.camel.model.LoopDefinition;
import org.apache.camel.model.loadbalancer.TopicLoadBalancerDefinition;

/** Follows one reader's rows along every way that they can take, to tell what is promised for them. */
final class Guarantee {
    private final Flow reader;
    private final List<Flow> flows;
    private final Databases databases;
    private final KnownSteps known;
    private final Verdict verdict = new Verdict();
    private final Sends sends;
    private final boolean badRowsTakeGoodOnes;

    /** The routes that the rows reach, whose error handlers are followed last. */
    private final List<Flow> reached = new ArrayList<>();

    private final Deque<Flow> calling = new ArrayDeque<>();
    private boolean inHandler;

    Guarantee(CamelContext context, Flow reader, List<Flow> flows) {
        this.reader = reader;
        this.flows = flows;
        this.databases = new Databases(context);
        this.known = new KnownSteps(context);
        this.sends = new Sends(reader.source(), databases, verdict);
        this.badRowsTakeGoodOnes = Handlers.failsWholeBatch(reader.from())
                || reader.withCalled(flows, Flow::allWithErrorPaths).stream()
                        .flatMap(Flow::allWithErrorPaths)
                        .anyMatch(Handlers::failsWholeBatch);
    }

    String verdict() {
        Address source = reader.source();
        sends.options(source);
        if (!DeliveryRules.remembers(source)) {
            verdict.mayRepeat("it keeps no position, and each run reads every row again");
        } else if (databases.keeper(source).isEmpty()) {
            verdict.mayRepeat(
                    source.isDeadLetters() && !source.has("file")
                            ? "it names no database, and so no writer is known to commit with its position"
                            : "its position is in a file, which cannot commit with the rows");
        }
        call(reader, RowState.after(Set.of()));
        followErrorHandlers();
        // Camel applies such an interceptor to the endpoint, whichever route sends to it.
        if (flows.stream()
                .flatMap(flow -> flow.definition().getOutputs().stream())
                .anyMatch(node -> node.getShortName().equals("interceptSendToEndpoint"))) {
            verdict.cannotTell("an interceptor may change or skip its steps");
        }
        return verdict.toString();
    }

    private void followErrorHandlers() {
        // A failure may come after any of the writes.
        RowState failed = RowState.after(sends.tables());
        boolean anyTakes = reached.stream()
                .flatMap(Flow::allWithErrorPaths)
                .anyMatch(step -> step.isErrorPath() && Handlers.takes(step));
        inHandler = true;
        for (int next = 0; next < reached.size(); next++) {
            for (Step handler : reached.get(next).errorPaths()) {
                if (Handlers.takes(handler)) {
                    handle(handler, failed, true);
                } else if (anyTakes) {
                    // What it writes commits if another handler then takes the failure.
                    step(handler, failed);
                } else {
                    known.doubt(handler).ifPresent(verdict::cannotTell);
                }
            }
        }
    }

    /** @param skipsWrites whether rows that the handler takes miss a step that would have stored them */
    private RowState handle(Step handler, RowState failed, boolean skipsWrites) {
        int doubts = verdict.doubts();
        RowState after = step(handler, RowState.after(failed.tables()).withBodyFrom(failed.replacedBy()));
        boolean takesGoodRows = badRowsTakeGoodOnes || !Handlers.isForBadRows(handler);
        if (takesGoodRows && (skipsWrites || after.mayHaveStopped())) {
            if (after.kept() && sends.needsReplacedBody()) {
                verdict.cannotTell("this handler may get a body that is not the rows: " + handler.label());
            } else if (!after.kept() && doubts == verdict.doubts()) {
                verdict.mayLose("this handler can take good rows with a failure, and does not keep them all: "
                        + handler.label());
            }
        }
        return after;
    }

    private RowState call(Flow flow, RowState rows) {
        if (calling.contains(flow)) {
            verdict.cannotTell(flow.source() + " calls itself, and so may repeat its steps");
            return rows;
        }
        if (!reached.contains(flow)) {
            reached.add(flow);
        }
        flow.unseen().forEach(unseen -> verdict.cannotTell(unseen.reason()));
        calling.push(flow);
        RowState after = inTurn(flow.steps(), rows);
        calling.pop();
        return after;
    }

    private RowState inTurn(List<Step> steps, RowState given) {
        RowState rows = given;
        for (Step step : steps) {
            rows = step(step, rows);
        }
        return rows;
    }

    private RowState step(Step step, RowState rows) {
        if (DeliveryRules.leaves(step) || step.isAt(DeliveryRules::drops)) {
            verdict.mayLose("a crash or a full queue loses rows at this step: " + step.label());
            return rows;
        }
        known.doubt(step).ifPresent(verdict::cannotTell);
        List<Step> within = step.children();
        return switch (step.kind()) {
            case "choice" ->
                oneOf(within, rows, within.stream().anyMatch(way -> way.kind().equals("otherwise")));
            case "filter" -> rows.or(inTurn(within, rows));
            case "loadBalance" ->
                ((LoadBalanceDefinition) step.definition()).getLoadBalancerType() instanceof TopicLoadBalancerDefinition
                        ? eachOf(within, rows)
                        : oneOf(within, rows, true);
            case "multicast", "recipientList" -> aggregated(step, rows, eachOf(within, rows));
            case "split", "enrich" -> aggregated(step, rows, inTurn(within, send(step, rows)));
            case "loop" -> loop(step, rows);
            case "doTry", "circuitBreaker" -> guarded(within, rows);
            case "onCompletion" -> afterBatch(step, rows);
            case "stop" -> rows.stopped();
            case "throwException", "rollback" -> rows.failed();
            case "setBody", "transform", "marshal", "unmarshal" -> rows.withBodyFrom(step.kind());
            case "convertBodyTo" ->
                keepsRows((ConvertBodyDefinition) step.definition()) ? rows : rows.withBodyFrom(step.kind());
            default -> inTurn(within, send(step, rows));
        };
    }

    private static boolean keepsRows(ConvertBodyDefinition conversion) {
        String type = conversion.getTypeClass() != null
                ? conversion.getTypeClass().getName()
                : Objects.toString(conversion.getType(), "");
        return type.equals("io.github.camelpipeline.rows.Rows") || type.equals("java.util.List");
    }

    private RowState send(Step step, RowState rows) {
        Address target = step.address();
        if (target == null || step.hasComputedAddress()) {
            return rows;
        }
        if (!target.isCall()) {
            return sends.send(target, rows, inHandler);
        }
        Optional<Flow> called = Flow.calledBy(step, flows);
        if (called.isEmpty()) {
            verdict.cannotTell("no route that it sees starts at " + target);
        } else if (target.options().containsKey("failIfNoConsumers")
                && !target.text("failIfNoConsumers").equalsIgnoreCase("true")) {
            verdict.cannotTell(target + " drops the rows if its route is stopped");
        }
        return called.map(flow -> call(flow, rows)).orElse(rows);
    }

    /** Each row takes one of the ways, or none unless they are exhaustive. */
    private RowState oneOf(List<Step> ways, RowState rows, boolean exhaustive) {
        return Stream.concat(ways.stream().map(way -> step(way, rows)), exhaustive ? Stream.empty() : Stream.of(rows))
                .reduce(RowState::or)
                .orElse(rows);
    }

    /** Each way gets all rows. In parallel, any of them may be the last to end. */
    private RowState eachOf(List<Step> ways, RowState given) {
        RowState rows = given;
        String replacedBy = given.replacedBy();
        for (Step way : ways) {
            rows = step(way, rows.withBodyFrom(given.replacedBy()));
            replacedBy = rows.replacedBy() != null ? rows.replacedBy() : replacedBy;
        }
        return rows.withBodyFrom(replacedBy);
    }

    private RowState aggregated(Step step, RowState before, RowState parts) {
        return switch (known.result(step.definition())) {
            case ORIGINAL -> parts.withBodyFrom(before.replacedBy());
            case LAST_PART -> parts;
            case UNKNOWN -> parts.withBodyFrom("the aggregation strategy of " + step.kind());
        };
    }

    /** A second round shows whatever more rounds would repeat. */
    private RowState loop(Step step, RowState rows) {
        LoopDefinition loop = (LoopDefinition) step.definition();
        RowState once = inTurn(step.children(), rows);
        boolean single = Objects.toString(loop.getDoWhile(), "false").equals("false")
                && Expressions.constant(loop.getExpression()).equals(Optional.of("1"));
        return single ? once : rows.or(inTurn(step.children(), once));
    }

    /** A doTry with its doCatch and doFinally, or a circuit breaker with its fallback. */
    private RowState guarded(List<Step> within, RowState rows) {
        List<Step> body = within.stream()
                .filter(step -> !step.isErrorPath() && !step.kind().equals("doFinally"))
                .toList();
        RowState done = inTurn(body, rows);
        boolean writes = reaches(body, Guarantee::mayStore);
        RowState after = done;
        for (Step handler : within.stream().filter(Step::isErrorPath).toList()) {
            RowState handled = handle(handler, rows.or(done), writes);
            after = after.or(handled);
        }
        return inTurn(
                within.stream().filter(step -> step.kind().equals("doFinally")).toList(), after);
    }

    private RowState afterBatch(Step hook, RowState rows) {
        if (reaches(hook.children(), step -> step.isAt(to -> to.isTable() || to.isDeadLetters()))) {
            verdict.mayLose("onCompletion writes after the batch has ended, and a crash between the two loses rows");
        } else if (reaches(hook.children(), step -> known.doubt(step).isPresent() || mayStore(step))) {
            verdict.cannotTell("onCompletion acts on the rows outside their batch");
        }
        return rows;
    }

    private static boolean mayStore(Step step) {
        return step.isSink() && !step.isAt(to -> to.scheme().matches("log|micrometer"));
    }

    /** Whether any of these steps, those within them, or those of the routes that they call passes a test. */
    private boolean reaches(List<Step> steps, Predicate<Step> test) {
        return steps.stream()
                .flatMap(Step::all)
                .flatMap(step -> Stream.concat(
                        Stream.of(step),
                        Flow.calledBy(step, flows).stream()
                                .flatMap(called -> called.withCalled(flows, Flow::all).stream())
                                .flatMap(Flow::all)))
                .anyMatch(test);
    }
}
