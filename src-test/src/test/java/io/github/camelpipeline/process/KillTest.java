package io.github.camelpipeline.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No row is lost or doubled when {@code copy --follow} is killed again and again under concurrent writers. */
class KillTest {
    private static final AtomicInteger COPIERS = new AtomicInteger();
    private static final String ROWS = "SELECT id, payload FROM events ORDER BY id";

    @TempDir
    Path folder;

    /** A process, and the name that the target records with each row that it writes. */
    private record Copier(Cli cli, String name) {}

    @ParameterizedTest(name = "{0}, {1} at once, {2} kills")
    @CsvSource({"POSTGRESQL, 1, 20", "POSTGRESQL, 2, 20", "MARIADB, 1, 4", "MARIADB, 2, 2"})
    void targetEndsEqualToSource(Engine engine, int atOnce, int kills) throws Exception {
        try (TestDatabase source = engine.create();
                TestDatabase target = engine.create()) {
            source.execute("CREATE TABLE events (id " + engine.identityKey() + ", payload VARCHAR(20))");
            target.execute("CREATE TABLE events (id BIGINT, payload VARCHAR(20), copier VARCHAR(80) DEFAULT ("
                    + (engine == Engine.POSTGRESQL ? "current_setting('application_name')" : "USER()") + "))");
            Queue<Copier> copiers = new ArrayDeque<>();
            try {
                try (Writers writers = new Writers(source, 8)) {
                    while (copiers.size() < atOnce) {
                        copiers.add(start(source, target));
                    }
                    Random random = new Random(1);
                    for (int kill = 0; kill < kills; kill++) {
                        // Waiting for all of them makes sure that they compete.
                        for (Copier copier : copiers) {
                            awaitProgress(copier, target);
                        }
                        Thread.sleep(random.nextInt(100));
                        Cli victim = copiers.element().cli();
                        assertThat(victim.isAlive()).as(victim.output()).isTrue();
                        copiers.remove().cli().kill();
                        copiers.add(start(source, target));
                    }
                }
                String highest = "SELECT MAX(id) FROM events";
                List<String> end = source.query(highest);
                copiers.element().cli().runUntil("it caught up", () -> target.query(highest)
                        .equals(end));
            } finally {
                copiers.forEach(copier -> copier.cli().kill());
            }
            assertThat(target.query(ROWS)).isEqualTo(source.query(ROWS));
        }
    }

    private Copier start(TestDatabase source, TestDatabase target) throws IOException {
        String name = "copier" + COPIERS.incrementAndGet() + "x";
        String to = target.url() + "&ApplicationName=" + name;
        if (target.engine() == Engine.MARIADB) {
            String database = target.query("SELECT DATABASE()").get(0);
            target.execute(
                    "CREATE USER " + name + "@localhost", "GRANT ALL ON " + database + ".* TO " + name + "@localhost");
            to = target.url().replace("user=root", "user=" + name);
        }
        // Small batches keep the process inside a transaction for much of its life.
        String options = "--table events --incremental id --follow --read repeatInterval=20ms --read batchSize=10";
        String[] arguments = Stream.concat(Stream.of("copy", source.url(), to), Stream.of(options.split(" ")))
                .toArray(String[]::new);
        return new Copier(Cli.start(folder, arguments), name);
    }

    private static void awaitProgress(Copier copier, TestDatabase target) throws Exception {
        String sql = "SELECT id FROM events WHERE copier LIKE '" + copier.name() + "%' LIMIT 1";
        copier.cli().runUntil("it copied a row", () -> !target.query(sql).isEmpty());
    }
}
