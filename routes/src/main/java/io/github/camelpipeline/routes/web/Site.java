package io.github.camelpipeline.routes.web;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.routes.internal.FailureText;
import io.github.camelpipeline.routes.internal.flow.Flow;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckHelper;

/** Answers the page's requests. */
final class Site {
    static final String PATH = "/pipelines";
    static final int LARGEST_REQUEST = 8 << 20;

    private final CamelContext context;
    private final Access access;
    private final Overview overview;
    private final Supplier<String> metrics;

    Site(CamelContext context, Access access, Supplier<String> metrics) {
        this.context = context;
        this.access = access;
        this.metrics = metrics;
        this.overview = new Overview(context);
    }

    Response answer(Request request) {
        String path = request.path().replaceAll("^/+|/+$", "");
        Optional<Response> refusal = access.refusal(request, !path.isEmpty());
        try {
            return refusal.isPresent()
                    ? refusal.get()
                    : switch (request.method() + " " + path) {
                        case "GET " -> Response.PAGE;
                        case "GET metrics" -> new Response(200, "text/plain; version=0.0.4", metrics.get());
                        case "GET health" -> health();
                        case "GET api/pipelines" -> Response.json(200, overview.pipelines());
                        case "GET api/letters" ->
                            Response.json(
                                    200,
                                    letters(request.parameter("pipeline"))
                                            .page(request.parameter("cause"), request.parameter("after")));
                        case "POST api/pause", "POST api/resume", "POST api/replay", "POST api/discard" ->
                            change(path, Json.MAPPER.readTree(request.body().call()));
                        default -> Response.error(404, "There is nothing here");
                    };
        } catch (JsonProcessingException e) {
            return Response.error(400, "The request is not valid JSON");
        } catch (Exception e) {
            return Response.error(e instanceof IllegalArgumentException ? 400 : 500, FailureText.describe(e));
        }
    }

    private Response change(String path, JsonNode order) throws Exception {
        String id = order.path("pipeline").asText();
        LettersPanel letters = letters(id);
        switch (path) {
            case "api/pause" -> {
                // Camel would give up the batch under way after its usual patience.
                context.getRouteController().suspendRoute(id, 1, TimeUnit.HOURS);
            }
            case "api/resume" -> {
                if (context.getRouteController().getRouteStatus(id).isStopped()) {
                    context.getRouteController().startRoute(id);
                } else {
                    context.getRouteController().resumeRoute(id);
                }
            }
            default -> {
                return Response.json(200, path.equals("api/replay") ? letters.replay(order) : letters.discard(order));
            }
        }
        return Response.json(200, Map.of());
    }

    private LettersPanel letters(String pipeline) {
        List<Flow> flows = Flow.of(context);
        return new LettersPanel(
                context,
                flows,
                Overview.shown(flows)
                        .filter(flow -> flow.id().equals(pipeline))
                        .findFirst()
                        .orElseThrow(() -> new SetupException("There is no pipeline " + pipeline)));
    }

    private Response health() {
        Map<String, String> states = Overview.shown(Flow.of(context))
                .collect(Collectors.toMap(
                        Flow::id, flow -> overview.state(flow.id()), (one, other) -> one, TreeMap::new));
        boolean up = states.values().stream().noneMatch(state -> state.equals("failed") || state.equals("retrying"))
                && HealthCheckHelper.invokeLiveness(context).stream()
                        .noneMatch(result -> result.getState() == HealthCheck.State.DOWN);
        return Response.json(up ? 200 : 503, new TreeMap<>(Map.of("status", up ? "UP" : "DOWN", "pipelines", states)));
    }
}
