package io.github.camelpipeline.cli;

import static io.github.camelpipeline.cli.Commands.execute;
import static io.github.camelpipeline.cli.Commands.pipeline;
import static io.github.camelpipeline.cli.Commands.query;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.cli.Commands.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TemplatesTest {
    @TempDir
    Path folder;

    private String source;
    private String target;

    @BeforeEach
    void createTables() throws SQLException {
        source = "jdbc:h2:" + folder.resolve("shop");
        target = "jdbc:h2:" + folder.resolve("warehouse");
        execute(
                source,
                "CREATE TABLE orders (id INT PRIMARY KEY, email VARCHAR(9))",
                "INSERT INTO orders VALUES (1, ' A'), (2, 'b')");
        execute(target, "CREATE TABLE orders (id INT PRIMARY KEY, email VARCHAR(9))");
    }

    private String[] template(String name, String from, String to, String... more) throws IOException {
        String text = Stream.concat(
                        Stream.of("templateId=pipeline-" + name, "table=orders", "from=" + from, "to=" + to),
                        Stream.of(more))
                .map(line -> "camel.routeTemplate[0]." + line)
                .collect(Collectors.joining("\n"));
        return new String[] {
            "run", Files.writeString(folder.resolve("a.properties"), text).toString()
        };
    }

    @ParameterizedTest
    @CsvSource({"template.properties, '1  A'", "pipe.yaml, 1 a"})
    void theExamplesCopyEachRowOnce(String example, String first) throws Exception {
        for (int run = 0; run < 2; run++) {
            Outcome outcome = pipeline(
                    "run",
                    "../examples/" + example,
                    "--property",
                    "source=" + source,
                    "--property",
                    "target=" + target);
            assertThat(outcome.status()).as(outcome.err()).isZero();
        }
        assertThat(query(target, "SELECT * FROM orders")).containsExactly(first, "2 b");
    }

    @Test
    void aMirrorSetsABadRowAsideAndAReplayLoadsIt() throws Exception {
        execute(target, "ALTER TABLE orders ADD CONSTRAINT small CHECK (id < 2)");
        assertThat(pipeline(template("mirror", source, target)).status()).isEqualTo(3);
        assertThat(query(target, "SELECT id FROM orders")).containsExactly("1");
        execute(target, "ALTER TABLE orders DROP CONSTRAINT small");
        execute(source, "DELETE FROM orders WHERE id = 1");

        assertThat(pipeline(template("mirror", source, target)).status()).isZero();
        assertThat(pipeline(template("replay", "unused", target)).status()).isZero();

        assertThat(query(target, "SELECT * FROM orders")).containsExactly("2 b");
    }

    @Test
    void aTableGoesToFilesAndTheFilesToATable() throws Exception {
        String files = folder.resolve("files").toString();

        assertThat(pipeline(template("table-to-file", source, files, "filter=id + 0 > 1 AND email LIKE 'b%'"))
                        .err())
                .contains("Processed 1 row");
        Commands.runUntil(() -> Files.exists(Path.of(files, ".done")), template("file-to-table", files, target));

        assertThat(query(target, "SELECT * FROM orders")).containsExactly("2 b");
    }
}
