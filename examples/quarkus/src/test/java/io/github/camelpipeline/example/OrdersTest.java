package io.github.camelpipeline.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OrdersTest {
    @Test
    void thePackagedApplicationCopiesSetsAsideAndCounts(@TempDir Path folder) throws Exception {
        String warehouse = "jdbc:h2:" + folder.resolve("warehouse") + ";WRITE_DELAY=0";
        try (Connection connection = DriverManager.getConnection(warehouse)) {
            connection
                    .createStatement()
                    .execute("CREATE TABLE orders (id INT, email VARCHAR(40), cents INT CHECK (cents >= 0))");
        }
        Path log = Path.of("target/quarkus.log");
        Process quarkus = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Dquarkus.http.port=0",
                        "-Dquarkus.datasource.warehouse.jdbc.url=" + warehouse,
                        "-jar",
                        "target/quarkus-app/quarkus-run.jar")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            await().atMost(Duration.ofMinutes(2))
                    .failFast(() -> assertThat(quarkus.isAlive())
                            .as(Files.readString(log))
                            .isTrue())
                    .ignoreExceptions()
                    .untilAsserted(() -> {
                        String address = Pattern.compile("Listening on: (\\S+)")
                                .matcher(Files.readString(log))
                                .results()
                                .findFirst()
                                .orElseThrow()
                                .group(1);
                        assertThat(new String(
                                        URI.create(address + "/q/metrics")
                                                .toURL()
                                                .openStream()
                                                .readAllBytes(),
                                        UTF_8))
                                .containsPattern(
                                        "pipeline_rows_written_total\\{pipeline=\"orders\",step=\"write\",?} 2")
                                .containsPattern(
                                        "pipeline_rows_dead_lettered_total\\{pipeline=\"orders\",step=\"write\",?} 1");
                    });
        } finally {
            quarkus.destroy();
            quarkus.waitFor();
        }

        try (Connection connection = DriverManager.getConnection(warehouse)) {
            ResultSet result = connection
                    .createStatement()
                    .executeQuery(
                            "SELECT LISTAGG(email, ' ') WITHIN GROUP (ORDER BY id), (SELECT COUNT(*) FROM pipeline_dead_letter) FROM orders");
            result.next();
            assertThat(List.of(result.getString(1), result.getString(2)))
                    .containsExactly("ada@example.com bo@example.com", "1");
        }
    }
}
