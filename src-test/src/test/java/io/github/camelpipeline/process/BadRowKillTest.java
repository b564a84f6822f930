package io.github.camelpipeline.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.RefusingTrigger;
import io.github.camelpipeline.testing.TestDatabase;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** However often {@code copy --dead-letters} is killed, each row ends once: in the target, or as a dead letter. */
class BadRowKillTest {
    private static final int BATCH = 5;
    private static final int KILLS = 3;
    /** As source text, since the command cannot load a class of the tests. */
    private static final String H2_TRIGGER =
            """
            CREATE TRIGGER veto BEFORE INSERT ON t FOR EACH ROW AS $$
            org.h2.api.Trigger create() {
                return (connection, before, after) -> {
                    if ("veto".equals(after[1])) throw new IllegalArgumentException("refused");
                };
            } $$""";

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(names = {"POSTGRESQL", "MARIADB", "H2", "SQLITE"})
    void theGoodRowsLandAndEachBadRowHasOneLetter(Engine engine) throws Exception {
        // SQLite can hold every bad value.
        try (TestDatabase source = Engine.SQLITE.create();
                TestDatabase target = engine.create()) {
            List<Integer> bad = fill(source, engine);
            String url = engine == Engine.H2 ? "jdbc:h2:" + folder.resolve("target") : target.url();
            createTarget(target, url);

            Random random = new Random(1);
            for (int kill = 0; kill < KILLS; kill++) {
                int rows = 50 + random.nextInt(150);
                // H2's file is locked while the command runs, so its trace has to tell the progress.
                try (Cli cli = copy(source, engine == Engine.H2 ? url + ";TRACE_LEVEL_SYSTEM_OUT=2" : url)) {
                    long goal = progress(cli, target) + rows;
                    cli.runUntil("it was in mid-load", () -> progress(cli, target) >= goal || !cli.isAlive());
                    Thread.sleep(random.nextInt(10));
                    cli.kill();
                    assertThat(cli.exitStatus()).as(cli.output()).isIn(kill == 0 ? Set.of(137) : Set.of(137, 3, 0));
                }
            }
            // Held back until now, so that the last run has bad rows even if a kill came too late.
            source.execute("INSERT INTO t SELECT * FROM all_rows WHERE id > 900");
            try (Cli cli = copy(source, url)) {
                assertThat(cli.exitStatus()).as(cli.output()).isEqualTo(3);
            }

            assertThat(Sql.query(url, "SELECT id, v, n, u FROM t ORDER BY id"))
                    .isEqualTo(IntStream.rangeClosed(1, 1000)
                            .filter(id -> !bad.contains(id))
                            .mapToObj(id -> id + "|ok|1|u" + id)
                            .toList());
            List<Integer> letters = new ArrayList<>();
            ObjectMapper json = new ObjectMapper();
            for (String letter : Sql.query(url, "SELECT letter FROM pipeline_dead_letter")) {
                letters.add(json.readTree(letter).at("/row/id").asInt());
            }
            assertThat(letters).containsExactlyInAnyOrderElementsOf(bad);
        }
    }

    /** Each kind of fault comes once in every hundred rows, so that a kill is never far from one. */
    private static List<Integer> fill(TestDatabase source, Engine engine) {
        source.execute(
                "CREATE TABLE t (id INTEGER PRIMARY KEY AUTOINCREMENT, v TEXT, n TEXT, d TEXT, u TEXT, p INT, q INT)",
                """
                CREATE TABLE all_rows AS
                WITH RECURSIVE ids (id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM ids WHERE id < 1000)
                SELECT id, 'ok' AS v, '1' AS n, '1.5' AS d, 'u' || id AS u, 1 AS p, 1 AS q FROM ids""");
        List<String> faults =
                new ArrayList<>(List.of("n = 'text'", "v = NULL", "n = '13'", "u = 'u1'", "p = 404", "v = 'veto'"));
        if (engine != Engine.SQLITE) {
            faults.addAll(List.of("v = 'far too long'", "n = '40000'", "d = '100'"));
        }
        if (defers(engine)) {
            faults.add("q = 404");
        }
        if (engine == Engine.POSTGRESQL) {
            faults.add("v = 'a' || char(0) || 'b'");
        }
        List<Integer> bad = new ArrayList<>();
        for (int fault = 0; fault < faults.size(); fault++) {
            int place = 2 + 9 * fault;
            source.execute("UPDATE all_rows SET " + faults.get(fault) + " WHERE id % 100 = " + place);
            IntStream.range(0, 10).forEach(hundred -> bad.add(100 * hundred + place));
        }
        source.execute("INSERT INTO t SELECT * FROM all_rows WHERE id <= 900");
        return bad;
    }

    private static boolean defers(Engine engine) {
        return engine == Engine.POSTGRESQL || engine == Engine.SQLITE;
    }

    /** The id has no key, and u is unique, so a row that came twice would show as a dead letter too many. */
    private static void createTarget(TestDatabase target, String url) throws SQLException {
        Sql.execute(
                url,
                "CREATE TABLE p (id INTEGER PRIMARY KEY)",
                "INSERT INTO p VALUES (1)",
                """
                CREATE TABLE t (id BIGINT, v VARCHAR(9) NOT NULL, n SMALLINT CHECK (n <> 13), d DECIMAL(4, 2),
                u VARCHAR(20) UNIQUE, p INTEGER, q INTEGER %s, FOREIGN KEY (p) REFERENCES p (id))"""
                        .formatted(defers(target.engine()) ? "REFERENCES p (id) DEFERRABLE INITIALLY DEFERRED" : ""));
        if (target.engine() == Engine.H2) {
            Sql.execute(url, H2_TRIGGER);
        } else {
            RefusingTrigger.create(target, "t");
        }
    }

    private Cli copy(TestDatabase source, String to) throws IOException {
        return Cli.start(
                folder,
                "copy",
                source.url(),
                to,
                "--table",
                "t",
                "--incremental",
                "id",
                "--dead-letters",
                "--read",
                "batchSize=" + BATCH);
    }

    private static long progress(Cli cli, TestDatabase target) {
        if (target.engine() != Engine.H2) {
            return target.count("t");
        }
        try {
            return BATCH
                    * cli.output()
                            .lines()
                            .filter(line -> line.matches("(?i).*UPDATE .*format_version.*"))
                            .count();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
