package io.github.camelpipeline.cli;

import static io.github.camelpipeline.cli.Commands.execute;
import static io.github.camelpipeline.cli.Commands.query;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.cli.Commands.Outcome;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An Access file, through a driver that is not on the class path. */
class AccessTest {
    private static final String ROWS = "SELECT id, customer, price, placed, paid, note FROM orders ORDER BY id";

    @TempDir
    Path directory;

    @Test
    void copiesOutOfAFileAndIntoAnother() throws Exception {
        String empty = "jdbc:ucanaccess://" + directory.resolve("empty.accdb") + ";newDatabaseVersion=V2010";
        String first = "jdbc:ucanaccess://" + directory.resolve("first.accdb") + ";newDatabaseVersion=V2010";
        String second = "jdbc:ucanaccess://" + directory.resolve("second.accdb") + ";newDatabaseVersion=V2010";
        String middle = "jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1";
        String last = "jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1";
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        try {
            assertThat(pipeline("tables", empty).err()).contains("no tables");
            ExtraDrivers.install(List.of(Path.of("target/access-driver")));
            execute(
                    empty,
                    "CREATE TABLE orders (id COUNTER PRIMARY KEY, customer TEXT(40), price CURRENCY, placed DATETIME, paid YESNO, note MEMO)");
            // Until it reads the file anew, the driver gives a new CURRENCY column only eight digits.
            Files.copy(directory.resolve("empty.accdb"), directory.resolve("first.accdb"));
            execute(
                    first,
                    "INSERT INTO orders (customer, price, placed, paid, note) VALUES ('Zoë', 123456789012.5, #2024-01-31 14:30:00#, TRUE, '"
                            + "n".repeat(300) + "')");
            assertThat(pipeline("tables", first).out()).contains("orders\ttable\tid\t\tfull,incremental,flag,mirror");

            for (int round = 0; round < 2; round++) {
                copyOneRow(first, middle, "orders");
                copyOneRow(middle, second, "orders");
                execute(first, "INSERT INTO orders (customer, paid) VALUES ('Bo', FALSE)");
            }
            assertThat(pipeline(
                                    "copy",
                                    middle,
                                    second,
                                    "--table=orders",
                                    "--to-table=order_mirror",
                                    "--create",
                                    "--mirror")
                            .err())
                    .contains("Mirrored 2 changes");
            execute(
                    middle,
                    "CREATE TABLE files (id INT PRIMARY KEY, content BLOB)",
                    "INSERT INTO files VALUES (1, X'0001ff')");
            copyOneRow(middle, second, "files");
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }

        // A copy of the file shows what reached the disk, and not what the driver holds in memory.
        Path saved = Files.copy(directory.resolve("second.accdb"), directory.resolve("saved.accdb"));
        assertThat(pipeline("copy", "jdbc:ucanaccess://" + saved, last, "--table=orders", "--create")
                        .err())
                .startsWith("Copied 2 rows");
        copyOneRow("jdbc:ucanaccess://" + saved, last, "files");
        assertThat(query(last, "SELECT id FROM files WHERE content = X'0001ff'"))
                .containsExactly("1");
        assertThat(query(last, ROWS))
                .isEqualTo(query(middle, ROWS))
                .containsExactly(
                        "1 Zoë 123456789012.5000 2024-01-31 14:30:00 TRUE " + "n".repeat(300),
                        "2 Bo null null FALSE null");
    }

    private static void copyOneRow(String from, String to, String table) {
        assertThat(pipeline(
                                "copy",
                                from,
                                to,
                                "--table=" + table,
                                "--create",
                                "--incremental=id",
                                "--read=settleDelay=0",
                                "--dead-letters")
                        .err())
                .contains("Copied 1 row")
                .doesNotContain("set aside");
    }

    private static Outcome pipeline(String... arguments) {
        return Commands.pipeline(Stream.concat(Stream.of(arguments), Stream.of("--driver", "target/access-driver"))
                .toArray(String[]::new));
    }
}
