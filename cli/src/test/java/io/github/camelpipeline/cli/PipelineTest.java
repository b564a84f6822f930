package io.github.camelpipeline.cli;

import static io.github.camelpipeline.cli.Commands.execute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelpipeline.cli.Commands.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PipelineTest {
    private static final String PASSWORD = "hunter2";

    @TempDir
    Path directory;

    private final StopRequest stop = new StopRequest();
    private String source;
    private String target;

    @BeforeEach
    void createDatabases() throws SQLException {
        source = "jdbc:sqlite:" + directory.resolve("shop.db");
        target = "jdbc:h2:" + directory.resolve("warehouse") + ";USER=etl;PASSWORD=" + PASSWORD;
        execute(source, "CREATE TABLE orders (id INTEGER PRIMARY KEY AUTOINCREMENT, customer TEXT, cents INT)");
        execute(source, "INSERT INTO orders VALUES (1, 'Ada', 500), (2, 'Bo', 12000)");
        execute(target, "CREATE TABLE orders (id INT PRIMARY KEY, customer TEXT, cents INT)");
    }

    @Test
    void demoCopiesCorrectsAndReplays() {
        Outcome demo = pipeline("demo");

        assertThat(demo.status()).isZero();
        assertThat(demo.err())
                .containsSubsequence(
                        "Copied 100,000 rows",
                        "Copied 250 rows",
                        "Copied 17 rows",
                        "3 rows set aside",
                        "Replayed 3 rows",
                        "holds 100,270 rows")
                .doesNotContain("pipeline: ");
    }

    @Test
    void copiesAndListsAndResets() {
        Outcome copy =
                pipeline("copy", source, target, "--table", "orders", "--incremental", "id", "--operation", "insert");

        assertThat(copy.status()).isZero();
        assertThat(copy.out()).isEmpty();
        assertThat(copy.err()).startsWith("Copied 2 rows in ").hasLineCount(1);
        assertThat(pipeline("checkpoints", "list", target).out()).contains("ORDERS\torders\tid\t2\t");
        assertThat(pipeline("checkpoints", "reset", target, "--name", "orders").status())
                .isZero();
        assertThat(pipeline("checkpoints", "list", target).out()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            1 | Wrong user name or password | copy FROM TOx --table orders
            1 | No JDBC driver              | copy FROM jdbc:nope:db?password=hunter2 --table orders
            1 | no table or view nope       | copy FROM TO --table nope
            1 | add --create                | copy FROM TO --table orders --to-table nope
            1 | no column nope              | copy FROM TO --table orders --incremental nope
            1 | with this filter            | copy FROM TO --table orders --read filter=nope>1
            1 | no checkpoint nope          | checkpoints reset TO --name nope
            2 | is not a JDBC URL           | copy FROM nope://etl:hunter2@db --table orders
            2 | cannot be among the files          | copy FROM TO nope://etl:hunter2@db TO --table orders
            2 | has no option nope          | copy FROM TO --table orders --write nope=1
            2 | not nope                    | copy FROM TO --table orders --operation nope
            2 | --table                     | copy FROM TO
            2 | --name                      | checkpoints reset TO
            2 | subcommand                  | checkpoints
            2 | --name                      | dead-letters discard TO
            2 | no file nope.csv            | dead-letters replay TO --file nope.csv
            2 | has no option nope          | dead-letters replay TO --write nope=1
            2 | Did you mean batchSize?     | copy FROM TO --table orders --read batchSiz=5
            2 | Did you mean --incremental? | copy FROM TO --table orders --incremntal id
            1 | nope in jdbc:sqlite:        | copy FROM TO --table nope
            1 | adds .mv.db by itself       | tables jdbc:h2:./warehouse.mv.db
            1 | add --property target=      | run ../examples/incremental-copy.yaml --property source=x
            1 | add --property target=      | run ../examples/sql-dead-letters.yaml --property source=x
            2 | There is no file            | check ../examples/absent.properties
            2 | no route file               | run nope.yaml
            """)
    void aMistakeGetsOneLine(int status, String message, String call) {
        Outcome outcome = pipeline(Stream.of(call.split(" "))
                .map(word -> word.equals("FROM") ? source : word.replace("TO", target))
                .toArray(String[]::new));

        assertThat(outcome.err()).hasLineCount(1).contains(message).doesNotContain(PASSWORD);
        assertThat(outcome.status()).isEqualTo(status);
        assertThat(outcome.out()).isEmpty();
    }

    @Test
    void setsBadRowsAside() throws SQLException {
        execute(target, "ALTER TABLE orders ADD CHECK (cents < 1000)");

        Outcome copy = pipeline("copy", source, target, "--table", "orders", "--dead-letters");

        assertThat(copy.err()).hasLineCount(1).startsWith("Copied 1 row in").contains("1 row set aside");
        assertThat(copy.status()).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({"--create", "--follow"})
    void aBadRowEndsACopyWithoutDeadLetters(String flag) throws SQLException {
        execute(target, "ALTER TABLE orders ADD CHECK (cents < 1000)");

        Outcome copy = pipeline("copy", source, target, "--table", "orders", "--incremental", "id", flag);

        assertThat(copy.err())
                .hasLineCount(2)
                .containsSubsequence("row id=2", "--dead-letters", "Failed after 0 rows")
                .doesNotContain("12000");
        assertThat(copy.status()).isEqualTo(1);
    }

    @Test
    void verboseShowsTheTraceButNoPassword() {
        assertThat(example(target + "x", "--verbose").err()).contains("\tat ").doesNotContain(PASSWORD);
    }

    @Test
    void showsTheLibrarysWarnings() throws SQLException {
        pipeline("copy", source, target, "--table", "orders", "--incremental", "id");
        execute(source, "DELETE FROM orders WHERE id = 2");

        assertThat(pipeline("copy", source, target, "--table", "orders", "--incremental", "id")
                        .err())
                .contains("below the checkpoint");
    }

    @Test
    void stoppingIsHowFollowingEnds() {
        stop.make();

        assertThat(pipeline("copy", source, target, "--table", "orders", "--incremental", "id", "--follow")
                        .status())
                .isZero();
    }

    @Test
    void aCopyThatIsStoppedEarlyIsNotDone() {
        stop.make();

        Outcome copy = pipeline("copy", source, target, "--table", "orders");

        assertThat(copy.status()).isEqualTo(1);
        assertThat(copy.err()).startsWith("Stopped before the end");
    }

    @Test
    void runsTheYamlExample() {
        Outcome first = example(target);

        assertThat(first.status()).isZero();
        assertThat(first.err()).contains("Wrote 2 rows", "Processed 2 rows");
        assertThat(example(target).err()).startsWith("Processed 0 rows");
    }

    @Test
    void runsTheBadRowExampleAndHandlesItsDeadLetter() throws SQLException {
        execute(target, "INSERT INTO orders (id) VALUES (2)");
        String file = directory.resolve("bad.jsonl").toString();

        Outcome run = pipeline(
                "run", "../examples/bad-rows.yaml", "--property=source=" + source, "--property=target=" + target);

        assertThat(run.err()).hasLineCount(3).contains("2 retried, 1 dead-lettered", "1 row set aside");
        assertThat(run.status()).isEqualTo(3);
        assertThat(pipeline("dead-letters", "replay", target).status()).isEqualTo(3);
        assertThat(pipeline("dead-letters", "list", target).out())
                .hasLineCount(2)
                .contains("\t4\t", "row id=2");
        assertThat(pipeline("dead-letters", "export", target).out()).contains(",2,Bo,12000");
        assertThat(pipeline("dead-letters", "export", target, "--file", file).status())
                .isZero();
        assertThat(Path.of(file)).content().startsWith("{");
        assertThat(pipeline("dead-letters", "export", target, "--file", file).err())
                .contains("exists");
        assertThat(pipeline("dead-letters", "discard", target, "--name", "orders")
                        .err())
                .contains("1 dead letter");
        assertThat(pipeline("dead-letters", "replay", target, "--file", file).err())
                .contains("Left out 1 dead letter");
        assertThat(pipeline("dead-letters", "list", target).out()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"orders, false", "other, true"})
    void runsTheCircuitBreakerExample(String table, boolean missed) throws SQLException {
        String archive = "jdbc:sqlite:" + directory.resolve("archive.db");
        execute(archive, "CREATE TABLE " + table + " (id INT, customer TEXT, cents INT)");

        Outcome run = pipeline(
                "run",
                "../examples/optional-archive.yaml",
                "--property=source=" + source,
                "--property=target=" + target,
                "--property=archive=" + archive);

        assertThat(run.err()).contains("Processed 2 rows");
        assertThat(run.err().contains("The archive missed 2 rows")).isEqualTo(missed);
        assertThat(run.status()).isZero();
        assertThat(pipeline("copy", target, archive, "--table", "orders", "--to-table", table)
                        .err())
                .startsWith("Copied 2 rows");
    }

    @Test
    void runsTheXmlExample() {
        Outcome run = pipeline(
                "run",
                "../examples/export-json.xml",
                "--property",
                "source=" + source,
                "--property",
                "directory=" + directory);

        assertThat(run.status()).isZero();
        assertThat(directory.resolve("orders.jsonl")).hasContent("{\"id\":2,\"customer\":\"Bo\",\"cents\":12000}");
    }

    @Test
    void aFailedReaderFailsTheRunAndIsReportedOnce() throws SQLException {
        execute(target, "INSERT INTO orders (id) VALUES (2)");

        Outcome run = example(target);

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err())
                .hasLineCount(3)
                .containsOnlyOnce("Bad row")
                .contains("orders: no rows", "Failed after 0 rows");
    }

    @Test
    void tellsItsVersion() {
        assertThat(pipeline("--version").out()).matches("pipeline \\d+\\.\\d+\\S*\\R");
    }

    @Test
    void aTargetInAReadOnlyFolderIsRefusedInOneLine() throws IOException {
        Path folder = Files.createDirectory(directory.resolve("locked"));
        assumeTrue(folder.toFile().setReadOnly() && !Files.isWritable(folder), "This user may write anywhere");

        Outcome copy = pipeline("copy", source, "jdbc:h2:" + folder.resolve("new"), "--table", "orders", "--create");

        assertThat(copy.err()).hasLineCount(1).contains("may not write to " + folder);
    }

    @Test
    void namesAnUnknownOptionInARouteFile() throws IOException {
        Path file = Files.writeString(
                directory.resolve("route.xml"),
                "<routes><route><from uri='pipeline:orders?nope=1'/><to uri='log:x'/></route></routes>");

        assertThat(pipeline("run", file.toString()).err()).hasLineCount(1).contains("no option nope");
    }

    @Test
    void progressTellsTheTimeLeftIfTheTotalIsKnown() {
        assertThat(Figures.progress(20_000, Duration.ofSeconds(10), OptionalLong.of(200_000)))
                .isEqualTo("20,000 rows, 2,000 rows/s, about 1 min 30 s left");
        assertThat(Figures.progress(0, Duration.ZERO, OptionalLong.empty())).isEqualTo("0 rows, 0 rows/s");
    }

    @Test
    void takesMySqlUrls() throws SQLException {
        assertThat(DriverManager.getDriver("jdbc:mysql://db/shop")).isInstanceOf(MySqlScheme.class);
    }

    private Outcome example(String to, String... more) {
        return pipeline(Stream.concat(
                        Stream.of(
                                "run",
                                "../examples/incremental-copy.yaml",
                                "--property=source=" + source,
                                "--property=target=" + to),
                        Stream.of(more))
                .toArray(String[]::new));
    }

    private Outcome pipeline(String... arguments) {
        return Commands.pipeline(stop, arguments);
    }
}
