package io.github.camelpipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.List;
import org.apache.camel.main.Main;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jar as it was built, on another version of Camel and with one JDBC driver. */
class SmokeTest {
    private static final String ROUTES =
            """
            - onException:
                exception: [io.github.camelpipeline.RowException]
                handled: {constant: "true"}
                steps:
                  - to: pipeline-dead-letter:q?url=%1$s
            - route:
                id: copy
                from:
                  uri: pipeline:s
                  parameters: {url: "%1$s", checkpointUrl: "%1$s", incrementalColumn: id}
                  steps:
                    - to:
                        uri: pipeline-cleanse:a
                        parameters: {column.v: "trim,truncate(3)"}
                    - to:
                        uri: pipeline-convert:b
                        parameters: {column.v: int}
                    - to:
                        uri: pipeline:t
                        parameters: {url: "%1$s", column.n: v}
            - from:
                uri: direct:file
                steps:
                  - policy:
                      ref: pipelineTransaction
                      steps:
                        - unmarshal: {custom: pipelineCsv}
                        - to: pipeline:t?url=%1$s
            """;

    @Test
    void rowsAreCopiedAFileIsLoadedAndABadRowIsKept(@TempDir Path folder) throws Exception {
        String url = System.getProperty("url") + folder.resolve("db");
        Main main = new Main();
        main.configure()
                .withRoutesIncludePattern(
                        "file:" + Files.writeString(folder.resolve("routes.yaml"), ROUTES.formatted(url)));
        try (Connection connection = DriverManager.getConnection(url);
                Statement sql = connection.createStatement()) {
            sql.executeUpdate(
                    "CREATE TABLE s (id INTEGER PRIMARY KEY, v VARCHAR(9)); CREATE TABLE t (id INTEGER, n INTEGER); INSERT INTO s VALUES (1, ' 1234'), (2, 'x')");

            main.start();
            ((PipelineReader) main.getCamelContext().getRoute("copy").getConsumer())
                    .completion()
                    .toCompletableFuture()
                    .get();
            main.getCamelTemplate().sendBody("direct:file", "id;n\n3;1000\n");

            assertThat(main.getCamelContext().getVersion()).isEqualTo(System.getProperty("camel.version"));
            assertThat(DriverManager.drivers()).hasSize(1);
            ResultSet result = sql.executeQuery("SELECT SUM(n), (SELECT COUNT(*) FROM pipeline_dead_letter) FROM t");
            result.next();
            assertThat(List.of(result.getInt(1), result.getInt(2))).containsExactly(1123, 1);
        } finally {
            main.stop();
        }
    }
}
