package io.github.camelpipeline.cli;

import static io.github.camelpipeline.cli.Commands.execute;
import static io.github.camelpipeline.cli.Commands.pipeline;
import static io.github.camelpipeline.cli.Commands.query;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.cli.Commands.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileCopyTest {
    @TempDir
    Path folder;

    private String database() {
        return "jdbc:h2:" + folder.resolve("db");
    }

    private String file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }

    private static void succeed(String... arguments) {
        Outcome outcome = pipeline(arguments);
        assertThat(outcome.status()).as(outcome.err()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"t.csv", "t.tsv.gz", "t.jsonl", "t.xlsx"})
    void exportAndImportGiveTheSameTable(String name) throws Exception {
        execute(
                database(),
                "CREATE TABLE t (id BIGINT, s VARCHAR, n NUMERIC(30, 3), d DOUBLE PRECISION, b VARBINARY, at TIMESTAMP(9), z TIMESTAMP WITH TIME ZONE, u UUID, j JSON, ok BOOLEAN)",
                "CREATE TABLE u AS SELECT * FROM t",
                "INSERT INTO t VALUES (9007199254740993, '=1+1', 1.234, 0.1, X'00ff', '2024-03-31 02:30:00.123456789', '2024-01-01 10:00:00+05:30', RANDOM_UUID(), JSON '{\"a\":[1]}', TRUE)",
                "INSERT INTO t (id, s, b) VALUES (2, '', X''), (3, 'a' || CHAR(13) || CHAR(10) || '\"b', NULL), (NULL, NULL, NULL)");
        String file = folder.resolve(name).toString();

        succeed("copy", database(), file, "--table", "t");
        succeed("copy", file, database(), "--table", "u");

        String all = "SELECT id, s, n, d, RAWTOHEX(b), at, z, u, j, ok FROM %s ORDER BY id";
        assertThat(query(database(), all.formatted("u"))).hasSize(4).isEqualTo(query(database(), all.formatted("t")));
    }

    @Test
    void createFindsTypesThatLoseNothing() throws Exception {
        String file = file(
                "people.csv",
                "id;zip;card;amount;born;paid;note\n1;01067;4111111111111111;1.234,5;31.12.2024;yes;1,234\n2;10115;5500000000000004;2;;no;n/a\n");

        succeed("copy", file, database(), "--create", "--write", "keyColumns=id");

        assertThat(query(database(), "SELECT * FROM people"))
                .containsExactly(
                        "1 01067 4111111111111111 1234.5 2024-12-31 TRUE 1,234",
                        "2 10115 5500000000000004 2.0 null FALSE n/a");
        assertThat(
                        query(
                                database(),
                                "SELECT data_type FROM information_schema.columns WHERE table_name = 'PEOPLE' ORDER BY ordinal_position"))
                .containsExactly(
                        "BIGINT",
                        "CHARACTER VARYING",
                        "CHARACTER VARYING",
                        "NUMERIC",
                        "DATE",
                        "BOOLEAN",
                        "CHARACTER VARYING");
        assertThat(pipeline("copy", file("open.csv", "a;b\n1;03/04/2025\n"), database(), "--create")
                        .err())
                .contains("column b", "dateOrder");
    }

    @Test
    void aBadLineFailsTheFileOrBecomesADeadLetterWhoseOtherValuesAreTyped() throws Exception {
        execute(database(), "CREATE TABLE t (id INT CHECK (id > 0), amount NUMERIC(9, 2))");
        String file = file("t.csv", "id;amount\n1;2,5\n-2;1.234\n");

        Outcome failed = pipeline("copy", file, database());
        assertThat(failed.status()).isEqualTo(1);
        assertThat(failed.err()).contains("line 3 of t.csv", "--dead-letters", "after 0 rows");
        assertThat(pipeline("copy", file, database(), "--dead-letters").status())
                .isEqualTo(3);

        String letters = pipeline("dead-letters", "export", database()).out().replace(",-2,", ",2,");
        succeed("dead-letters", "replay", database(), "--file", file("mended.csv", letters));
        assertThat(query(database(), "SELECT * FROM t")).containsExactly("1 2.50", "2 1234.00");
    }

    @Test
    void aFailedCopyLeavesTheOldFileAndNothingElse() throws Exception {
        String target = file("out.jsonl", "old");

        Outcome failed = pipeline("copy", file("in.csv", "a,b\n1,x\n2,y,z\n"), target);

        assertThat(failed.err()).contains("line 3 of in.csv");
        assertThat(Path.of(target)).hasContent("old");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("in.csv", "out.jsonl");
        succeed("copy", file("in.csv", "a,b\n1,007\n"), target);
        assertThat(Path.of(target)).hasContent("{\"a\":1,\"b\":\"007\"}\n");
    }

    @Test
    void anEmptyTableGivesAHeaderAndACheckpointIsRefused() throws Exception {
        execute(database(), "CREATE TABLE t (id INT PRIMARY KEY, v INT)");
        Path file = folder.resolve("t.csv");

        succeed("copy", database(), file.toString(), "--table", "t", "--write", "delimiter=semicolon");

        assertThat(file).hasContent("ID;V\n");
        assertThat(pipeline("copy", database(), file.toString(), "--table", "t", "--incremental", "id")
                        .status())
                .isEqualTo(2);
    }

    @Test
    void theInboxExampleLoadsEachFileOnce() throws Exception {
        execute(database(), "CREATE TABLE patients (id INT, name VARCHAR(3))");
        Files.createDirectory(folder.resolve("inbox"));
        file("inbox/a.csv", "id,name\n1,Ann\n2,Bertram\n");
        file("inbox/b.csv", "id,name\n1,Ann\n2,Bertram\n");

        Commands.Outcome run = Commands.runUntil(
                () -> Files.exists(folder.resolve("inbox/.done/a.csv"))
                        && Files.exists(folder.resolve("inbox/.done/b.csv")),
                "run",
                "../examples/load-files.yaml",
                "--property",
                "target=" + database(),
                "--property",
                "inbox=" + folder.resolve("inbox"));

        assertThat(run.err()).contains("Processed 2 rows");
        assertThat(query(database(), "SELECT * FROM patients")).containsExactly("1 Ann");
        assertThat(query(database(), "SELECT COUNT(*) FROM pipeline_dead_letter"))
                .containsExactly("1");
    }

    @Test
    void createKeepsAddressesAndAreaCodesAsText() throws Exception {
        succeed("copy", file("hosts.csv", "ip,area\n192.168.100.200,(212)\n"), database(), "--create");

        assertThat(query(database(), "SELECT * FROM hosts")).containsExactly("192.168.100.200 (212)");
    }
}
