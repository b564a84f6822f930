package io.github.camelpipeline.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What {@link KillTest} shows for an id cursor holds for every other way to read. */
class ModeKillTest {
    private static final int KILLS = 3;
    private static final String ROWS = "SELECT id, payload FROM events ORDER BY id";
    /** Skips locked rows, so that writers cannot deadlock. */
    private static final String ANY_ROW =
            "id = (SELECT id FROM events ORDER BY random() LIMIT 1 FOR UPDATE SKIP LOCKED)";

    @TempDir
    Path folder;

    enum Mode {
        TIMESTAMP("--incremental=created"),
        FLAG("--read=flagColumn=sent"),
        FLAG_AND_ID("--read=flagColumn=sent;--incremental=id"),
        RELOAD("--read=fullReload=true;--operation=apply"),
        QUERY(
                "--read=query=SELECT e.id, e.payload FROM events e JOIN kinds k ON k.id = e.kind;--read=keyColumns=id;--incremental=id"),
        PARTITIONS("--read=partitions=3;--incremental=id");

        private final String arguments;

        Mode(String arguments) {
            this.arguments = arguments;
        }
    }

    @ParameterizedTest
    @EnumSource
    void targetEndsEqualToSource(Mode mode) throws Exception {
        try (TestDatabase source = Engine.POSTGRESQL.create();
                TestDatabase target = Engine.POSTGRESQL.create()) {
            // The rows of one transaction share a timestamp, so batches end among ties.
            source.execute(
                    "CREATE TABLE events (id " + Engine.POSTGRESQL.identityKey()
                            + ", payload VARCHAR(20), kind INT DEFAULT 1,"
                            + " created TIMESTAMPTZ NOT NULL DEFAULT now(), sent TIMESTAMPTZ)",
                    "CREATE INDEX ON events (created)",
                    "CREATE INDEX ON events (sent)",
                    "CREATE TABLE kinds AS SELECT 1 AS id");
            target.execute("CREATE TABLE events (id BIGINT" + (mode == Mode.RELOAD ? " PRIMARY KEY" : "")
                    + ", payload VARCHAR(20), copier TEXT DEFAULT current_setting('application_name'))");

            try (Writers writers = new Writers(source, 4, changes(mode))) {
                Random random = new Random(1);
                for (int kill = 0; kill < KILLS; kill++) {
                    String name = "copier" + kill;
                    try (Cli cli = follow(mode, source, target, name)) {
                        String own = "SELECT id FROM events WHERE copier = '" + name + "' LIMIT 1";
                        cli.runUntil("it copied a row", () -> !target.query(own).isEmpty());
                        Thread.sleep(random.nextInt(100));
                        assertThat(cli.isAlive()).as(cli.output()).isTrue();
                        cli.kill();
                    }
                }
            }

            List<String> expected = source.query(ROWS);
            boolean flags = mode == Mode.FLAG || mode == Mode.FLAG_AND_ID;
            try (Cli cli = follow(mode, source, target, "last")) {
                cli.runUntil(
                        "it caught up",
                        () -> mode == Mode.RELOAD
                                ? target.query(ROWS).equals(expected)
                                : target.count("events") >= expected.size());
                cli.runUntil("it stamped every row", () -> !flags || source.count("events WHERE sent IS NULL") == 0);
            }
            assertThat(target.query(ROWS)).isEqualTo(expected);
        }
    }

    private static String[] changes(Mode mode) {
        return mode == Mode.RELOAD
                ? new String[] {
                    "UPDATE events SET payload = LEFT(MD5(payload), 16) WHERE " + ANY_ROW,
                    "DELETE FROM events WHERE " + ANY_ROW
                }
                : new String[0];
    }

    private Cli follow(Mode mode, TestDatabase source, TestDatabase target, String name) throws IOException {
        List<String> arguments = new ArrayList<>(
                List.of("copy", source.url(), target.url() + "&ApplicationName=" + name, "--table=events", "--follow"));
        // Small batches keep the process inside a transaction for much of its life.
        arguments.addAll(List.of("--read=columns=id,payload", "--read=repeatInterval=20ms", "--read=batchSize=10"));
        arguments.addAll(List.of(mode.arguments.split(";")));
        return Cli.start(folder, arguments.toArray(String[]::new));
    }
}
