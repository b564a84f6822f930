package io.github.camelpipeline.cli;

import static io.github.camelpipeline.cli.Commands.execute;
import static io.github.camelpipeline.cli.Commands.pipeline;
import static io.github.camelpipeline.cli.Commands.query;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.cli.Commands.Outcome;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Public, since H2 calls the procedure in it. */
public class JoiningExamplesTest {
    @TempDir
    Path directory;

    private String source;
    private String target;

    public static void noteLoad(Connection connection, int rows) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("INSERT INTO loads VALUES (" + rows + ")");
        }
    }

    @BeforeEach
    void createDatabases() throws SQLException {
        source = "jdbc:sqlite:" + directory.resolve("shop.db");
        target = "jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1";
        execute(
                source,
                "CREATE TABLE orders (id INTEGER PRIMARY KEY AUTOINCREMENT, cents INT)",
                "INSERT INTO orders VALUES (1, 500), (2, 12000)");
        execute(target, "CREATE TABLE orders (id INT PRIMARY KEY, cents INT)");
    }

    @Test
    void sqlKeepsABadRow() throws SQLException {
        execute(
                target,
                "ALTER TABLE orders ADD CHECK (cents < 1000)",
                "CREATE TABLE failures (order_id INT, problem VARCHAR(2000))");

        Outcome run = run("../examples/sql-dead-letters.yaml");

        assertThat(run.status()).as(run.err()).isEqualTo(3);
        assertThat(query(target, "SELECT id FROM orders")).containsExactly("1");
        assertThat(query(target, "SELECT order_id FROM failures WHERE problem LIKE '%id=2%'"))
                .containsExactly("2");
    }

    @Test
    void aProcedureAndAStatementCommitWithTheBatchOrNotAtAll() throws SQLException {
        execute(
                target,
                "CREATE TABLE loads (n INT)",
                "CREATE ALIAS note_load FOR '" + getClass().getName() + ".noteLoad'");

        assertThat(run("../examples/stored-procedure.yaml").err()).contains("TOTALS", "Failed after 0 rows");
        execute(target, "CREATE TABLE totals (cents BIGINT)", "INSERT INTO totals VALUES (0)");

        assertThat(run("../examples/stored-procedure.yaml").err()).contains("Processed 2 rows");
        assertThat(query(target, "SELECT n, cents FROM loads, totals")).containsExactly("2 12500");
    }

    @Test
    void knowsQuartzAndTheTransactionPolicy() throws Exception {
        Path file = Files.writeString(
                directory.resolve("route.yaml"),
                """
                - from:
                    uri: pipeline:orders
                    parameters:
                      url: RAW({{source}})
                      incrementalColumn: id
                      checkpointUrl: RAW({{target}})
                      scheduler: quartz
                      scheduler.cron: "* * * * * ?"
                    steps:
                      - policy:
                          ref: pipelineTransaction
                          steps:
                            - to: pipeline:orders?url=RAW({{target}})
                """);
        StopRequest stop = new StopRequest();
        CompletableFuture<Outcome> run = CompletableFuture.supplyAsync(() ->
                pipeline(stop, "run", file.toString(), "--property=source=" + source, "--property=target=" + target));
        while (!run.isDone() && query(target, "SELECT id FROM orders").isEmpty()) {
            Thread.sleep(20);
        }
        stop.make();

        assertThat(run.get().err()).doesNotContain("Quartz").contains("Processed 2 rows");
    }

    private Outcome run(String file) {
        return pipeline("run", file, "--property=source=" + source, "--property=target=" + target);
    }
}
