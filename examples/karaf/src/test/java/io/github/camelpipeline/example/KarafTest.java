package io.github.camelpipeline.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A real Karaf, without SSH or JMX, which installs the example's feature from a folder as it boots. */
class KarafTest {
    private static Path only(Path folder, String name) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.getFileName().toString().matches(name))
                    .findFirst()
                    .orElseThrow();
        }
    }

    private static Path install() throws Exception {
        Path target = Path.of("target").toAbsolutePath();
        Path repository = target.resolve("repository");
        Path home = Files.createTempDirectory(target, "karaf");
        assertThat(new ProcessBuilder(
                                "tar",
                                "xzf",
                                only(repository, ".*\\.tar\\.gz").toString(),
                                "--strip-components=1",
                                "-C",
                                home.toString())
                        .start()
                        .waitFor())
                .isZero();
        Path example = only(target, "camel-pipeline-example-karaf-.*\\.jar");
        String version = example.getFileName().toString().replaceAll("camel-pipeline-example-karaf-|\\.jar", "");
        Path system = Files.createDirectories(
                home.resolve("system/io/github/camelpipeline/camel-pipeline-example-karaf/" + version));
        Files.copy(example, system.resolve(example.getFileName()));
        Path features = Files.write(
                home.resolve("features.xml"),
                KarafTest.class.getResourceAsStream("/features.xml").readAllBytes());

        Files.writeString(
                home.resolve("etc/org.ops4j.pax.url.mvn.cfg"),
                """
                org.ops4j.pax.url.mvn.defaultRepositories=%s@id=system@snapshots, %s@id=build@snapshots
                org.ops4j.pax.url.mvn.localRepository=%s
                org.ops4j.pax.url.mvn.repositories=
                org.ops4j.pax.url.mvn.useFallbackRepositories=false
                org.ops4j.pax.url.mvn.offline=true
                """
                        .formatted(home.resolve("system").toUri(), repository.toUri(), home.resolve("local")));
        Path boot = home.resolve("etc/org.apache.karaf.features.cfg");
        Files.writeString(
                boot,
                Files.readString(boot).replaceFirst("(?m)^featuresRepositories *= *", "$0" + features.toUri() + ", ")
                        + "\nfeaturesBoot=(framework, wrap), camel-pipeline-example\n");
        Files.writeString(
                home.resolve("etc/custom.properties"), "\nkaraf.shutdown.port=-1\n", StandardOpenOption.APPEND);
        return home;
    }

    @Test
    void theExampleCopiesRowsAndKeepsADeadLetter() throws Exception {
        Path home = install();
        Path log = home.resolve("data/log/karaf.log");
        ProcessBuilder command = new ProcessBuilder("sh", "bin/karaf", "daemon")
                .directory(home.toFile())
                .redirectErrorStream(true)
                .redirectOutput(home.resolve("console.log").toFile());
        command.environment()
                .putAll(Map.of(
                        "JAVA_HOME", System.getProperty("java.home"), "EXTRA_JAVA_OPTS", "-XX:TieredStopAtLevel=1"));
        Process karaf = command.start();
        try {
            await().atMost(Duration.ofMinutes(2)).ignoreExceptions().until(() -> Files.readString(log)
                    .matches("(?s).*(Copied|ERROR).*"));
            assertThat(log).content().contains("Copied 2 orders").doesNotContain("ERROR");
        } finally {
            // A stop lets the batch under way commit.
            List<ProcessHandle> all = Stream.concat(karaf.descendants(), Stream.of(karaf.toHandle()))
                    .toList();
            all.forEach(ProcessHandle::destroy);
            all.forEach(process -> process.onExit().join());
        }

        try (Connection connection = DriverManager.getConnection("jdbc:h2:" + home.resolve("data/warehouse"))) {
            ResultSet result = connection
                    .createStatement()
                    .executeQuery("SELECT SUM(cents), (SELECT COUNT(*) FROM pipeline_dead_letter) FROM orders");
            result.next();
            assertThat(List.of(result.getInt(1), result.getInt(2))).containsExactly(350, 1);
        }
    }
}
