package io.github.camelpipeline.openfga;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.github.camelpipeline.internal.value.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Speaks OpenFGA's HTTP API on loopback, for one store. */
final class StandIn implements AutoCloseable {
    static final String STORE = "01ARZ3NDEKTSV4RRFFQ69G5FAV";

    static {
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    final StandInStore store = new StandInStore();
    final List<String> violations = new CopyOnWriteArrayList<>();
    final List<Instant> writeCalls = new CopyOnWriteArrayList<>();

    /** The bearer token that it asks for, if any. Client "app" gets it for the secret "s3cret". */
    volatile String token;

    /** Sees the last part of each request's path, and may throw. */
    volatile Consumer<String> onRequest = path -> {};

    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final AtomicInteger modelIds = new AtomicInteger(1000);

    StandIn() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private void handle(HttpExchange exchange) throws IOException {
        int status = 200;
        Object answer;
        try {
            answer = answer(exchange, new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8));
        } catch (StandInStore.Refused e) {
            status = e.status;
            answer = Map.of("code", e.code, "message", e.getMessage());
            if (status == 429) {
                exchange.getResponseHeaders().add("Retry-After", "1");
            }
        }
        byte[] bytes = Json.MAPPER.writeValueAsBytes(answer);
        exchange.sendResponseHeaders(status, bytes.length);
        try (exchange) {
            exchange.getResponseBody().write(bytes);
        }
    }

    private Object answer(HttpExchange exchange, String text) throws IOException {
        String path = exchange.getRequestURI().getPath();
        if (path.equals("/oauth/token") && text.contains("client_id=app") && text.contains("client_secret=s3cret")) {
            return Map.of("access_token", token, "expires_in", 3600);
        }
        if (token != null
                && !("Bearer " + token).equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
            throw new StandInStore.Refused(401, "unauthenticated", "unauthenticated");
        }
        JsonNode body = Json.MAPPER.readTree(text);
        String last = path.substring(path.lastIndexOf('/') + 1);
        if (last.equals("stores")) {
            return Map.of("id", STORE);
        }
        if (last.equals("authorization-models") && !text.isEmpty()) {
            return store.addModel(body, STORE.substring(0, 22) + modelIds.incrementAndGet());
        }
        Map<String, String> query = Stream.ofNullable(exchange.getRequestURI().getQuery())
                .flatMap(all -> Stream.of(all.split("&")))
                .map(pair -> pair.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
        ApiDescription.AT_HAND.ifPresent(
                api -> violations.addAll(api.violations(exchange.getRequestMethod(), path, query, body)));
        if (last.equals("write")) {
            writeCalls.add(Instant.now());
        }
        onRequest.accept(last);
        StandInStore asked = path.contains(STORE + "/") ? store : new StandInStore();
        return switch (last) {
            case "write" -> asked.write(body);
            case "read" -> asked.read(body);
            case "changes" -> asked.changes(query);
            default -> asked.models(last.equals("authorization-models") ? null : last);
        };
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
