package io.github.camelpipeline.openfga;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Speaks OpenFGA's HTTP API on loopback, for one store. */
final class StandIn implements AutoCloseable {
    /** A request, by the last part of its path. */
    record Call(String name, Map<String, String> query, JsonNode body) {
        boolean isPageOfTuples() {
            return name.equals("read") && body.path("page_size").asInt() > 1;
        }
    }

    static final String STORE = "01ARZ3NDEKTSV4RRFFQ69G5FAV";
    private static final ObjectMapper JSON = new ObjectMapper();

    final Habits habits = new Habits();
    final StandInStore store = new StandInStore(habits);
    final Queue<Call> calls = new ConcurrentLinkedQueue<>();
    final List<String> violations = new CopyOnWriteArrayList<>();
    final List<Instant> writeCalls = new CopyOnWriteArrayList<>();
    final AtomicInteger tokensIssued = new AtomicInteger();

    /** The bearer token that it asks for, if any. Client "app" gets it for the secret "s3cret", to live for five minutes. */
    volatile String token;

    /** Sees each request before it is served, and may throw. */
    volatile Consumer<Call> onRequest = call -> {};

    private final AtomicInteger modelIds = new AtomicInteger(1000);
    private final LoopbackHttp server;

    StandIn() throws IOException {
        server = new LoopbackHttp(this::handle);
    }

    String url() {
        return "http://127.0.0.1:" + server.port();
    }

    private LoopbackHttp.Answer handle(LoopbackHttp.Request request) throws IOException {
        Map<String, String> headers = new HashMap<>();
        int status = 200;
        Object answer;
        try {
            answer = answer(request);
        } catch (StandInStore.Refused e) {
            status = e.status;
            answer = Map.of("code", e.code, "message", e.getMessage());
            // Only a gateway answers so. The server throttles with 500 or 422.
            if (status == 429) {
                headers.put("Retry-After", "1");
            }
        }
        headers.put(
                "Date",
                DateTimeFormatter.RFC_1123_DATE_TIME.format(
                        habits.now().plus(habits.dateAhead).atOffset(ZoneOffset.UTC)));
        return new LoopbackHttp.Answer(status, headers, JSON.writeValueAsBytes(answer));
    }

    private Object answer(LoopbackHttp.Request request) throws IOException {
        String path = request.uri().getPath();
        String text = request.body();
        if (path.equals("/oauth/token") && text.contains("client_id=app") && text.contains("client_secret=s3cret")) {
            tokensIssued.incrementAndGet();
            return Map.of("access_token", token, "expires_in", 300);
        }
        if (token != null && !("Bearer " + token).equals(request.headers().get("Authorization"))) {
            throw new StandInStore.Refused(401, "unauthenticated", "unauthenticated");
        }
        JsonNode body = JSON.readTree(text);
        String last = path.substring(path.lastIndexOf('/') + 1);
        if (last.equals("stores")) {
            return Map.of("id", STORE);
        }
        if (last.equals("authorization-models") && !text.isEmpty()) {
            return store.addModel(body, STORE.substring(0, 22) + modelIds.incrementAndGet());
        }
        Map<String, String> query = Stream.ofNullable(request.uri().getQuery())
                .flatMap(all -> Stream.of(all.split("&")))
                .map(pair -> pair.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
        ApiDescription.AT_HAND.ifPresent(api -> violations.addAll(api.violations(request.method(), path, query, body)));
        if (last.equals("write")) {
            writeCalls.add(Instant.now());
        }
        Call call = new Call(last, query, body);
        calls.add(call);
        onRequest.accept(call);
        StandInStore asked = path.contains(STORE + "/") ? store : new StandInStore(habits);
        return switch (last) {
            case "write" -> asked.write(body);
            case "read" -> asked.read(body);
            case "changes" -> asked.changes(query);
            default -> asked.models(last.equals("authorization-models") ? null : last);
        };
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
