package io.github.camelpipeline.routes.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.camelpipeline.internal.value.Json;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Headless Chromium, driven through its DevTools protocol. It can reach loopback alone. */
final class Browser implements AutoCloseable {
    private final Process process;
    private final WebSocket socket;
    private final Map<Integer, CompletableFuture<JsonNode>> answers = new ConcurrentHashMap<>();

    Browser(Path profile) throws Exception {
        Optional<Path> program = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, "chromium"))
                .filter(Files::isExecutable)
                .findFirst();
        if (program.isEmpty()) {
            System.err.println("The page's test is skipped: chromium is not on the PATH");
        }
        assumeTrue(program.isPresent(), "chromium is not on the PATH");
        process = new ProcessBuilder(
                        program.get().toString(),
                        "--headless",
                        "--no-sandbox",
                        "--disable-gpu",
                        "--disable-dev-shm-usage",
                        "--disable-background-networking",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                        "--remote-debugging-port=0",
                        "--window-size=1200,900",
                        "--user-data-dir=" + profile,
                        "about:blank")
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        HttpClient http = HttpClient.newHttpClient();
        String page = await().atMost(Duration.ofMinutes(1))
                .ignoreExceptions()
                .until(
                        () -> {
                            URI list = URI.create("http://127.0.0.1:"
                                    + Files.readAllLines(profile.resolve("DevToolsActivePort"))
                                            .get(0) + "/json");
                            JsonNode targets = Json.MAPPER.readTree(http.send(
                                            HttpRequest.newBuilder(list).build(), HttpResponse.BodyHandlers.ofString())
                                    .body());
                            return targets.valueStream()
                                    .filter(target ->
                                            target.path("type").asText().equals("page"))
                                    .findFirst()
                                    .orElseThrow()
                                    .get("webSocketDebuggerUrl")
                                    .asText();
                        },
                        Objects::nonNull);
        socket = http.newWebSocketBuilder()
                .buildAsync(URI.create(page), new Listener())
                .get();
    }

    JsonNode send(String method, Map<String, Object> parameters) throws Exception {
        int id = answers.size() + 1;
        answers.put(id, new CompletableFuture<>());
        socket.sendText(Json.write(Map.of("id", id, "method", method, "params", parameters)), true)
                .get();
        return answers.get(id).get(1, TimeUnit.MINUTES).required("result");
    }

    String value(String script) throws Exception {
        return send("Runtime.evaluate", Map.of("expression", script, "returnByValue", true))
                .at("/result/value")
                .asText();
    }

    void awaitText(String text) {
        await().atMost(Duration.ofMinutes(1)).untilAsserted(() -> assertThat(value("document.body.innerText"))
                .contains(text));
    }

    /** Presses Tab until the element with the focus meets a condition on {@code it}. */
    void tabTo(String condition) throws Exception {
        for (int presses = 0;
                !value("(it => it !== document.body && " + condition + ")(document.activeElement)")
                        .equals("true");
                presses++) {
            assertThat(presses).as("presses of Tab to reach " + condition).isLessThan(50);
            press("Tab", 9, "");
        }
    }

    void press(String key, int code, String text) throws Exception {
        send(
                "Input.dispatchKeyEvent",
                Map.of("type", "keyDown", "key", key, "windowsVirtualKeyCode", code, "text", text));
        send("Input.dispatchKeyEvent", Map.of("type", "keyUp", "key", key, "windowsVirtualKeyCode", code));
    }

    @Override
    public void close() {
        List<ProcessHandle> all = Stream.concat(process.descendants(), Stream.of(process.toHandle()))
                .toList();
        all.forEach(ProcessHandle::destroyForcibly);
        process.onExit().join();
    }

    private final class Listener implements WebSocket.Listener {
        private final StringBuilder message = new StringBuilder();

        @Override
        public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
            message.append(part);
            if (last) {
                try {
                    JsonNode json = Json.MAPPER.readTree(message.toString());
                    answers.getOrDefault(json.path("id").asInt(), new CompletableFuture<>())
                            .complete(json);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                message.setLength(0);
            }
            from.request(1);
            return null;
        }
    }
}
