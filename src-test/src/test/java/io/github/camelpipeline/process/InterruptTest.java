package io.github.camelpipeline.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.TestDatabase;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Ctrl-C lets the batch in hand commit, and the next run goes on from there. */
class InterruptTest {
    private static final String ROWS = "SELECT id FROM events ORDER BY id";
    private static final String WAITING =
            """
            SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'""";

    @Test
    void finishesTheBatchAndLeavesWithASummary(@TempDir Path folder) throws Exception {
        try (TestDatabase source = Engine.POSTGRESQL.create();
                TestDatabase target = Engine.POSTGRESQL.create();
                Connection gate = target.connect();
                Statement statement = gate.createStatement()) {
            source.execute(
                    "CREATE TABLE events (id BIGINT PRIMARY KEY)", "INSERT INTO events SELECT generate_series(1, 900)");
            // The third batch stops halfway, for as long as the test holds the lock.
            target.execute(
                    "CREATE TABLE events (id BIGINT)",
                    "CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql"
                            + " AS 'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NEW; END'",
                    "CREATE TRIGGER hold BEFORE INSERT ON events FOR EACH ROW WHEN (NEW.id = 250)"
                            + " EXECUTE FUNCTION hold()");
            statement.execute("SELECT pg_advisory_lock(1)");
            String[] copy = {
                "copy",
                source.url(),
                target.url(),
                "--table",
                "events",
                "--incremental",
                "id",
                "--read",
                "batchSize=100"
            };

            try (Cli cli = Cli.start(folder, copy)) {
                cli.runUntil("the third batch", () -> !target.query(WAITING).isEmpty());
                cli.interrupt();
                await().atMost(Duration.ofMinutes(1)).until(() -> cli.output().contains("Stopping after"));
                // The message comes just before the route is told to stop, and the process must wait for the batch.
                await().during(Duration.ofSeconds(1)).until(cli::isAlive);
                statement.execute("SELECT pg_advisory_unlock(1)");

                assertThat(cli.exitStatus())
                        .as("a copy that did not reach the end")
                        .isEqualTo(1);
                assertThat(target.count("events")).isEqualTo(300);
                assertThat(cli.output())
                        .contains("Stopped before the end, after 300 rows")
                        .doesNotContain("Exception");
            }
            try (Cli cli = Cli.start(folder, copy)) {
                cli.awaitSuccess();
                assertThat(cli.output()).contains("600 rows");
            }
            assertThat(target.query(ROWS)).isEqualTo(source.query(ROWS));
        }
    }
}
