package io.github.camelpipeline.routes.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.camelpipeline.PipelineReader;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.routes.internal.FailureText;
import io.github.camelpipeline.routes.internal.flow.Flow;
import io.github.camelpipeline.routes.internal.flow.Step;
import io.github.camelpipeline.routes.monitor.PipelineMonitor;
import io.github.camelpipeline.routes.monitor.StepFigures;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Route;
import org.apache.camel.ServiceStatus;

/** The state, figures and flow of each pipeline, as JSON. */
final class Overview {
    private final CamelContext context;
    private final PipelineMonitor monitor;

    Overview(CamelContext context) {
        this.context = context;
        this.monitor = PipelineMonitor.of(context);
    }

    /** A route that others call is drawn within them. The page's own route is no pipeline, and must not be paused. */
    static Stream<Flow> shown(List<Flow> flows) {
        return flows.stream()
                .filter(flow -> flow.all()
                                .noneMatch(step ->
                                        step.definition() instanceof org.apache.camel.model.ProcessDefinition process
                                                && process.getProcessor() instanceof PipelinePage)
                        && !flow.source().path().endsWith(Site.PATH))
                .filter(flow -> flows.stream()
                        .filter(other -> !other.equals(flow))
                        .flatMap(Flow::allWithErrorPaths)
                        .noneMatch(step -> Flow.calledBy(step, List.of(flow)).isPresent()));
    }

    JsonNode pipelines() {
        List<Flow> flows = Flow.of(context);
        List<StepFigures> figures = monitor.steps();
        ArrayNode list = Json.MAPPER.createArrayNode();
        shown(flows).forEach(flow -> {
            Route route = context.getRoute(flow.id());
            ObjectNode json = list.addObject()
                    .put("id", flow.id())
                    .put("description", flow.description())
                    .put("state", state(flow.id()));
            List<String> routes =
                    flow.withCalled(flows, Flow::all).stream().map(Flow::id).toList();
            List<StepFigures> own = figures.stream()
                    .filter(step -> routes.contains(step.route()))
                    .toList();
            json.put(
                    "rows",
                    own.stream()
                            .mapToLong(step ->
                                    Math.max(step.count(StepFigures.Count.READ), step.count(StepFigures.Count.IN)))
                            .max()
                            .orElse(0));
            if (route != null && route.getConsumer() instanceof PipelineReader reader) {
                json.put("lagSeconds", reader.lag().toMillis() / 1000.0);
            }
            problem(flow.id()).ifPresent(failure -> json.put("problem", FailureText.describe(failure)));
            try {
                json.put("deadLetters", new LettersPanel(context, flows, flow).count());
            } catch (SQLException | SetupException e) {
                json.put("lettersProblem", FailureText.describe(e));
            }
            draw(
                    json.putArray("steps"),
                    flow,
                    Stream.of(List.of(flow.from()), flow.steps(), flow.errorPaths())
                            .flatMap(List::stream)
                            .toList(),
                    flows,
                    figures,
                    List.of(flow));
        });
        return list;
    }

    private static void draw(
            ArrayNode into,
            Flow flow,
            List<Step> steps,
            List<Flow> flows,
            List<StepFigures> figures,
            List<Flow> around) {
        for (Step step : steps) {
            ObjectNode json = into.addObject()
                    .put("label", step.label())
                    .put("description", step.description())
                    .put("errorPath", step.isErrorPath())
                    .put("branches", step.branches());
            figures.stream()
                    .filter(each -> each.route().equals(flow.id())
                            && each.step().equals(step.id())
                            && (!step.id().isEmpty() || step.kind().equals("from")))
                    .findFirst()
                    .ifPresent(own -> {
                        ObjectNode counts = json.putObject("counts");
                        Stream.of(StepFigures.Count.values())
                                .filter(count -> own.count(count) > 0)
                                .forEach(count -> counts.put(count.name().toLowerCase(Locale.ROOT), own.count(count)));
                    });
            ArrayNode children = json.putArray("steps");
            draw(children, flow, step.children(), flows, figures, around);
            Flow.calledBy(step, flows)
                    .filter(called -> !around.contains(called))
                    .ifPresent(called -> {
                        json.put(
                                "description",
                                step.description().isEmpty() ? called.description() : step.description());
                        draw(
                                children,
                                called,
                                Stream.concat(called.steps().stream(), called.errorPaths().stream())
                                        .toList(),
                                flows,
                                figures,
                                Stream.concat(around.stream(), Stream.of(called))
                                        .toList());
                    });
        }
    }

    String state(String id) {
        ServiceStatus status = context.getRouteController().getRouteStatus(id);
        Route route = context.getRoute(id);
        if (status == null || route == null || status.isStopped()) {
            return problem(id).isPresent() ? "failed" : "stopped";
        }
        if (status.isSuspended() || status.isSuspending()) {
            return "paused";
        }
        return problem(id).isPresent()
                ? "retrying"
                : route.getConsumer() instanceof PipelineReader reader
                                && reader.completion().toCompletableFuture().isDone()
                        ? "finished"
                        : "running";
    }

    private Optional<Throwable> problem(String id) {
        Route route = context.getRoute(id);
        if (route == null
                || (route.getLastError() != null
                        && context.getRouteController().getRouteStatus(id).isStopped())) {
            return Optional.ofNullable(route)
                    .map(failed -> failed.getLastError().getException());
        }
        return route.getConsumer() instanceof PipelineReader reader ? reader.problem() : Optional.empty();
    }
}
