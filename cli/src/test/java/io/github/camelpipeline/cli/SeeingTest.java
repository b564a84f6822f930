package io.github.camelpipeline.cli;

import static io.github.camelpipeline.cli.Commands.pipeline;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.github.camelpipeline.cli.Commands.Outcome;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SeeingTest {
    @TempDir
    Path folder;

    static List<Path> examples() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("../examples"))) {
            return files.filter(file -> file.toString().matches(".*\\.(yaml|xml|properties)"))
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void everyExamplePassesTheCheckAndCanBeDrawn(Path example) {
        Outcome check = pipeline("check", example.toString());

        assertThat(check.status()).as(check.out() + check.err()).isZero();
        assertThat(pipeline("diagram", example.toString()).out())
                .startsWith("flowchart TD")
                .contains("from0 --> step");
    }

    @Test
    void anErrorFailsTheCheckAndKeepsTheRoutesFromRunning() throws Exception {
        Path route = Files.writeString(
                folder.resolve("r.yaml"), "- from:\n    uri: timer:a\n    steps:\n      - to: direct:nowhere\n");

        Outcome check = pipeline("check", route.toString());

        assertThat(check.status()).isEqualTo(1);
        assertThat(check.out()).contains("r.yaml:4: error [missing-target]");
        assertThat(pipeline("run", "--check", route.toString()).err()).contains("missing-target");
    }

    @Test
    void aRunServesThePageEndsWithEachStepsFiguresAndExportsItsTraces() throws Exception {
        List<String> received = new CopyOnWriteArrayList<>();
        HttpServer collector = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        collector.createContext("/v1/traces", http -> {
            received.add(new String(http.getRequestBody().readAllBytes(), StandardCharsets.ISO_8859_1));
            http.sendResponseHeaders(200, -1);
        });
        collector.start();
        Path route = Files.writeString(
                folder.resolve("r.xml"),
                "<routes><route id='r'><from uri='pipeline:q?url=jdbc:sqlite::memory:&amp;query=SELECT 1 AS n'/><to id='tidy' uri='pipeline-cleanse:a?column.n=min(2)'/></route></routes>");
        System.setProperty(
                "otel.exporter.otlp.endpoint",
                "http://127.0.0.1:" + collector.getAddress().getPort());
        try {
            Outcome run = pipeline("run", route.toString(), "--web", "0");

            assertThat(run.err())
                    .containsSubsequence("The page is at http://127.0.0.1:", "r: 1 read", "r / tidy (a): 1 in, 1 out");
            assertThat(received.toString()).contains("batch q", "cleanse a");
        } finally {
            System.clearProperty("otel.exporter.otlp.endpoint");
            collector.stop(0);
        }
    }

    @Test
    void aSyntaxErrorShowsNoPieceOfItsLine(@TempDir Path place) throws Exception {
        Path file = Files.writeString(
                place.resolve("r.yaml"), "- from:\n    uri: pipeline:t\n    parameters:\n      password: hunter2: x\n");

        for (String command : List.of("check", "run", "diagram")) {
            Outcome outcome = pipeline(command, file.toString());

            assertThat(outcome.out() + outcome.err()).contains("line 4").doesNotContain("hunter2");
        }
    }
}
