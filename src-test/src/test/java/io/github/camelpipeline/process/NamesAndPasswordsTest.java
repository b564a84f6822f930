package io.github.camelpipeline.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelpipeline.routes.Copy;
import io.github.camelpipeline.routes.Job;
import io.github.camelpipeline.routes.internal.FailureText;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.TestDatabase;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class NamesAndPasswordsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(names = {"POSTGRESQL", "MARIADB"})
    void longNamesAreShortenedKeptApartAndFoundAgain(Engine engine) throws Exception {
        String stem = "ä_name_that_is_far_too_long_for_the_target_to_keep_it_in_full_";
        try (TestDatabase source = Engine.SQLITE.create();
                TestDatabase target = engine.create()) {
            for (String table : List.of(stem + "one", stem + "two")) {
                source.execute("CREATE TABLE " + table + " (id INTEGER PRIMARY KEY, " + stem + "left INTEGER, " + stem
                        + "right INTEGER)");
            }
            for (int run = 1; run <= 2; run++) {
                source.execute(
                        "INSERT INTO " + stem + "one VALUES (" + run + ", 1, 2)",
                        "INSERT INTO " + stem + "two VALUES (" + run + ", 3, 4)");
                try (Job job = Copy.allTables(source.url(), target.url())
                        .create()
                        .incremental("id")
                        .start()) {
                    assertThat(job.await()).isEqualTo(2);
                }
            }

            List<String> tables = target.query(
                    "SELECT table_name FROM information_schema.tables WHERE table_name LIKE '%far_too_long%'");
            assertThat(tables.stream().map(table -> target.query("SELECT * FROM " + table + " ORDER BY id")))
                    .containsExactlyInAnyOrder(List.of("1|1|2", "2|1|2"), List.of("1|3|4", "2|3|4"));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRESQL", "MARIADB"})
    void aFilesLongHeadersAreShortenedKeptApartAndFoundAgain(Engine engine) throws Exception {
        String question = "Wie zufrieden wären Sie mit der Größe und der Ausstattung Ihrer Wohnung ";
        Path file = Files.writeString(folder.resolve("t.csv"), question + "heute?," + question + "morgen?\n1,2\n");
        try (TestDatabase target = engine.create()) {
            for (int run = 1; run <= 2; run++) {
                try (Job job =
                        new Copy(file.toString(), target.url(), "t").create().start()) {
                    assertThat(job.await()).isEqualTo(1);
                }
            }

            assertThat(target.query("SELECT * FROM t")).containsExactly("1|2", "1|2");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"left&right", "Ab3+x/Yz=", "left&user=right", "left;right@ %"})
    void aPasswordFromTheEnvironmentLogsInAndIsNeverShown(String password) throws Exception {
        String user = "u" + Long.toHexString(System.nanoTime());
        String variable = "{{env:PIPELINE_UNSET:" + password + "}}";
        String h2 = "jdbc:h2:" + folder.resolve("copy");
        DriverManager.getConnection(h2, "sa", password).close();
        try (TestDatabase source = Engine.MARIADB.create()) {
            source.execute(
                    "CREATE TABLE t (id INT PRIMARY KEY)",
                    "INSERT INTO t VALUES (1)",
                    "CREATE USER " + user + "@localhost IDENTIFIED BY '" + password + "'",
                    "GRANT SELECT ON * TO " + user + "@localhost");
            String jdbc = source.url().replace("user=root", "password=" + variable + "&user=" + user);
            String plain = source.url()
                    .replaceFirst("\\?.*", "")
                    .replace("jdbc:mariadb://", "mariadb://" + user + ":" + variable + "@");

            for (String url : List.of(jdbc, plain)) {
                try (Job job = new Copy(url, h2 + ";USER=sa;PASSWORD=" + variable, "t")
                        .toTable(url.equals(jdbc) ? "a" : "b")
                        .create()
                        .start()) {
                    assertThat(job.await()).isEqualTo(1);
                }
                assertThatThrownBy(() -> new Copy(url.replace(user, "nobody"), h2, "t").start())
                        .hasStackTraceContaining("Access denied")
                        .satisfies(failure ->
                                assertThat(FailureText.describe(failure)).doesNotContain("left", "right", "Ab3", "Yz"));
            }
        }
    }
}
