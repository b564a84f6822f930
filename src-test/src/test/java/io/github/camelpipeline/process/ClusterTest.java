package io.github.camelpipeline.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.TestDatabase;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two nodes of the shipped example share four partitions, and one takes over from the other. */
class ClusterTest {
    private static final Path EXAMPLE =
            Path.of("..", "examples", "cluster", "node.yaml").toAbsolutePath();
    private static final String ROWS = "SELECT id, payload FROM events ORDER BY id";
    private static final String HELD =
            "pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'";

    @TempDir
    Path folder;

    @Test
    void theSurvivorFinishes() throws Exception {
        try (TestDatabase source = Engine.POSTGRESQL.create();
                TestDatabase target = Engine.POSTGRESQL.create();
                TestDatabase quartz = Engine.POSTGRESQL.create();
                Connection gate = target.connect();
                Statement statement = gate.createStatement()) {
            source.execute("CREATE TABLE events (id " + Engine.POSTGRESQL.identityKey() + ", payload VARCHAR(20))");
            // While the test holds the lock, the first node cannot finish a batch.
            target.execute(
                    "CREATE TABLE events (id BIGINT, payload VARCHAR(20), node TEXT DEFAULT current_setting('application_name'))",
                    "CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_advisory_xact_lock_shared(1); RETURN NEW; END'",
                    "CREATE TRIGGER hold AFTER INSERT ON events FOR EACH ROW WHEN (NEW.node = 'first') EXECUTE FUNCTION hold()");
            quartz.execute(quartzTables());

            try (Cli first = node("first", source, target, quartz)) {
                first.runUntil("it stored the triggers", () -> quartz.count("qrtz_triggers") == 4);
                try (Cli second = node("second", source, target, quartz)) {
                    try (Writers writers = new Writers(source, 4)) {
                        second.runUntil("it copied a row", () -> target.count("events WHERE node = 'second'") > 0);
                        long before = target.count("events WHERE node = 'first'");
                        first.runUntil(
                                "it copied beside the second",
                                () -> target.count("events WHERE node = 'first'") > before);

                        statement.execute("SELECT pg_advisory_lock(1)");
                        first.runUntil("it was inside a batch", () -> target.count(HELD) > 0);
                        first.kill();
                        statement.execute("SELECT pg_advisory_unlock(1)");
                    }
                    // New rows for every partition, which only the survivor can copy.
                    source.execute("INSERT INTO events (payload) SELECT 'late' FROM generate_series(1, 8)");
                    long rows = source.count("events");
                    second.runUntil("it caught up", () -> target.count("events") >= rows);
                }
            }

            assertThat(target.query(ROWS)).isEqualTo(source.query(ROWS));
            assertThat(quartz.count("qrtz_triggers"))
                    .as("triggers, which the nodes share")
                    .isEqualTo(4);
        }
    }

    private Cli node(String name, TestDatabase source, TestDatabase target, TestDatabase quartz) throws IOException {
        return Cli.start(
                folder,
                "run",
                EXAMPLE.toString(),
                "--property=table=events",
                "--property=source=" + source.url(),
                "--property=target=" + target.url() + "&ApplicationName=" + name,
                "--property=quartz=" + quartz.url(),
                "--property=cron=* * * * * ?");
    }

    private static String quartzTables() throws IOException {
        try (InputStream script =
                ClusterTest.class.getResourceAsStream("/org/quartz/impl/jdbcjobstore/tables_postgres.sql")) {
            return new String(script.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
