package io.github.camelpipeline.routes.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.routes.monitor.Shop;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServer;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServerConfiguration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SiteTest {
    private static final String TOKEN = "0123456789abcdef";
    private static final String JSON = "Content-Type: application/json";

    private Shop shop;
    private WebServer server;
    private int port;

    @BeforeEach
    void open() throws Exception {
        shop = new Shop();
    }

    @AfterEach
    void close() throws Exception {
        if (server != null) {
            server.close();
        }
        shop.close();
    }

    private void serve(String token) throws IOException {
        server = new WebServer("0", token, List.of("pipelines.example"));
        shop.run();
        port = URI.create(server.serve(shop.context)).getPort();
    }

    /** By hand, since Java's client lets no one set Host. */
    private String ask(String path, String body, String... headers) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            String host = Stream.of(headers).anyMatch(header -> header.startsWith("Host"))
                    ? ""
                    : "Host: localhost:" + port + "\r\n";
            socket.getOutputStream()
                    .write(((body.isEmpty() ? "GET " : "POST ") + path + " HTTP/1.1\r\n" + host
                                    + Stream.of(headers)
                                            .map(header -> header + "\r\n")
                                            .collect(Collectors.joining()) + "Connection: close\r\nContent-Length: "
                                    + body.getBytes(UTF_8).length + "\r\n\r\n" + body)
                            .getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    private JsonNode api(String path, Map<String, Object> order) throws IOException {
        String response = ask("/pipelines/api/" + path, order.isEmpty() ? "" : Json.write(order), JSON);
        assertThat(response).startsWith("HTTP/1.1 200");
        return Json.MAPPER.readTree(response.substring(response.indexOf("\r\n\r\n")));
    }

    private String causeWith(String word) throws IOException {
        return api("letters?pipeline=orders", Map.of()).get("causes").properties().stream()
                .map(Map.Entry::getKey)
                .filter(cause -> cause.contains(word))
                .findFirst()
                .orElseThrow();
    }

    private JsonNode letters(String cause, String after) throws IOException {
        return api(
                "letters?pipeline=orders&after=" + after + "&cause=" + java.net.URLEncoder.encode(cause, UTF_8),
                Map.of());
    }

    @Test
    void aLetterGoesOnFromTheStepInWhichItFailed() throws Exception {
        serve(null);
        String id = letters(causeWith("convert"), "").at("/letters/0/id").asText();

        assertThat(api("replay", Map.of("pipeline", "orders", "id", id, "changes", Map.of("V", "-2")))
                        .get("failedAgain")
                        .asInt())
                .isEqualTo(1);
        assertThat(letters(causeWith("PUBLIC.T"), "").get("letters")).hasSize(2);
        assertThat(api("replay", Map.of("pipeline", "orders", "id", id, "changes", Map.of("V", "2")))
                        .get("replayed")
                        .asInt())
                .isEqualTo(1);
        assertThat(api("discard", Map.of("pipeline", "orders", "cause", causeWith("PUBLIC.T")))
                        .get("discarded")
                        .asInt())
                .isEqualTo(1);

        assertThat(shop.loaded()).containsExactly("1=1", "2=2", "4=4", "5=5");
        assertThat(api("pipelines", Map.of()).at("/0/deadLetters").asInt()).isZero();
    }

    @Test
    void aPausedPipelineWaitsAndManyLettersComeInPages() throws Exception {
        serve(null);

        api("pause", Map.of("pipeline", "orders"));
        try (Connection connection = DriverManager.getConnection(shop.url)) {
            connection.createStatement().execute("INSERT INTO s SELECT x, 'x' FROM SYSTEM_RANGE(6, 30)");
        }
        await().until(() -> api("pipelines", Map.of()).at("/0/lagSeconds").asDouble() > 0.3);
        assertThat(api("pipelines", Map.of()).get(0))
                .asString()
                .contains("\"state\":\"paused\"", "\"rows\":5", "\"written\":3")
                .doesNotContain(shop.url);
        api("resume", Map.of("pipeline", "orders"));

        await().until(() -> api("pipelines", Map.of()).at("/0/deadLetters").asInt() == 27);
        JsonNode first = letters(causeWith("convert"), "");
        assertThat(first.get("more").asBoolean()).isTrue();
        assertThat(letters(causeWith("convert"), first.at("/letters/19/id").asText())
                        .get("letters"))
                .hasSize(6);
    }

    @Test
    void metricsAndHealthAreServed() throws Exception {
        serve(null);

        await().until(() ->
                ask("/metrics", "").contains("pipeline_rows_written_total{pipeline=\"orders\",step=\"write\"} 3.0"));
        assertThat(ask("/health", "")).contains(" 200 ", "UP");
        try (Connection connection = DriverManager.getConnection(shop.url)) {
            connection.createStatement().execute("DROP TABLE s");
        }
        await().until(() -> ask("/health", "").contains(" 503 "));
    }

    @Test
    void foreignHostsAndCrossSiteChangesAreRefused() throws Exception {
        serve(null);
        String pause = "{\"pipeline\":\"orders\"}";

        assertThat(List.of(
                        ask("/pipelines/api/pipelines", "", "Host: other.example"),
                        ask("/pipelines", "", "Host: localhost.other.example"),
                        ask("/pipelines", "", "X-Forwarded-For: 192.0.2.1"),
                        ask("/pipelines/api/pause", pause, "Content-Type: text/plain"),
                        ask("/pipelines/api/pause", pause, JSON, "Origin: http://localhost:1"),
                        ask("/pipelines/api/pause", pause, JSON, "Sec-Fetch-Site: cross-site")))
                .allMatch(response -> response.startsWith("HTTP/1.1 403"));
        assertThat(ask("/pipelines/api/pause?pipeline=orders", "")).startsWith("HTTP/1.1 404");
        assertThat(shop.context.getRouteController().getRouteStatus("orders").isStarted())
                .isTrue();
    }

    @Test
    void beyondLoopbackATokenIsNeeded() throws Exception {
        assertThatThrownBy(() -> new WebServer("0.0.0.0:0", null, List.of()))
                .hasMessageContaining("PIPELINE_WEB_TOKEN");
        serve(TOKEN);

        assertThat(ask("/metrics", "")).startsWith("HTTP/1.1 401");
        assertThat(ask("/pipelines/api/pipelines", "", "Authorization: Bearer x" + TOKEN))
                .startsWith("HTTP/1.1 401");
        assertThat(ask("/pipelines/api/pipelines", "", "Authorization: Bearer " + TOKEN, "Host: other.example"))
                .startsWith("HTTP/1.1 403");
        assertThat(ask("/pipelines/api/pipelines", "", "Authorization: Bearer " + TOKEN, "Host: pipelines.example"))
                .startsWith("HTTP/1.1 200");
    }

    @Test
    void anApplicationAddsItAsOneRoute() throws Exception {
        VertxPlatformHttpServerConfiguration loopback = new VertxPlatformHttpServerConfiguration();
        loopback.setBindHost("127.0.0.1");
        loopback.setBindPort(0);
        VertxPlatformHttpServer http = new VertxPlatformHttpServer(loopback);
        shop.context.addService(http);
        RouteBuilder.addRoutes(shop.context, r -> r.from("platform-http:/pipelines?matchOnUriPrefix=true")
                .process(new PipelinePage(shop.context)));
        shop.run();
        port = http.getPort();

        assertThat(ask("/pipelines", "", "X-Mine: echo"))
                .contains("<title>Pipelines</title>", "default-src 'none'")
                .doesNotContain("echo");
        assertThat(ask("/pipelines", "", "Host: other.example")).startsWith("HTTP/1.1 403");
        assertThat(api("pipelines", Map.of())).hasSize(1);
        assertThat(letters(causeWith("convert"), "").get("letters")).hasSize(1);
        api("pause", Map.of("pipeline", "orders"));
        assertThat(shop.context.getRouteController().getRouteStatus("orders").isSuspended())
                .isTrue();
    }
}
