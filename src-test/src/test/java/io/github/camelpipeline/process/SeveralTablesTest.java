package io.github.camelpipeline.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelpipeline.routes.Copy;
import io.github.camelpipeline.routes.Job;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.TestDatabase;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Foreign keys and partitions, as the servers' drivers tell of them. */
class SeveralTablesTest {
    @Test
    void mirrorsASchemaBetweenServers(@TempDir Path folder) throws Exception {
        String orders =
                "CREATE TABLE orders (id INT PRIMARY KEY, person INT, FOREIGN KEY (person) REFERENCES people (id))";
        try (TestDatabase postgres = Engine.POSTGRESQL.create();
                TestDatabase mariaDb = Engine.MARIADB.create()) {
            postgres.execute(
                    "CREATE TABLE people (id INT PRIMARY KEY) PARTITION BY RANGE (id)",
                    "CREATE TABLE people_rest PARTITION OF people DEFAULT",
                    orders,
                    "INSERT INTO people VALUES (1), (2)",
                    "INSERT INTO orders VALUES (1, 1), (2, 2)");
            mariaDb.execute("CREATE TABLE people (id INT PRIMARY KEY)", orders);

            assertThat(mirror(folder, postgres, mariaDb)).contains("(4 inserted, 0 updated, 0 deleted)");
            postgres.execute("DELETE FROM orders WHERE id = 1", "DELETE FROM people WHERE id = 1");
            assertThat(mirror(folder, postgres, mariaDb)).contains("(0 inserted, 0 updated, 2 deleted)");

            postgres.execute("DELETE FROM orders", "DELETE FROM people");
            assertThat(mirror(folder, mariaDb, postgres)).contains("(2 inserted, 0 updated, 0 deleted)");
            assertThat(postgres.query("SELECT person FROM orders")).containsExactly("2");
        }
    }

    @Test
    void givesEachInheritedOrPartitionedRowToOneTable() throws Exception {
        try (TestDatabase from = Engine.POSTGRESQL.create();
                TestDatabase to = Engine.SQLITE.create()) {
            from.execute(
                    "CREATE SCHEMA other",
                    "CREATE TABLE cities (id INT)",
                    "CREATE TABLE \"capital's\" (country TEXT) INHERITS (cities)",
                    "CREATE TABLE other.villages () INHERITS (cities)",
                    "INSERT INTO cities VALUES (1)",
                    "INSERT INTO \"capital's\" VALUES (2, 'x')",
                    "INSERT INTO other.villages VALUES (3)",
                    "CREATE TABLE other.events (id INT) PARTITION BY RANGE (id)",
                    "CREATE TABLE recent PARTITION OF other.events DEFAULT",
                    "INSERT INTO recent VALUES (4)");

            try (Job job = Copy.allTables(from.url(), to.url()).create().start()) {
                job.await();
            }

            assertThat(to.query("SELECT id FROM cities ORDER BY id")).containsExactly("1", "3");
            assertThat(to.query("SELECT * FROM \"capital's\"")).containsExactly("2|x");
            assertThat(to.query("SELECT id FROM recent")).containsExactly("4");
        }
    }

    @Test
    void refusesBitsForANumberBeforeAnyTableIsCopied() throws Exception {
        try (TestDatabase from = Engine.POSTGRESQL.create();
                TestDatabase to = Engine.SQLITE.create()) {
            from.execute(
                    "CREATE TABLE a (id INT)",
                    "CREATE TABLE b (flags bit(4))",
                    "INSERT INTO a VALUES (1)",
                    "INSERT INTO b VALUES (B'0101')");
            to.execute("CREATE TABLE a (id INT)", "CREATE TABLE b (flags INT)");

            assertThatThrownBy(
                            () -> Copy.allTables(from.url(), to.url()).start().close())
                    .hasStackTraceContaining("--write 'columnSpec=flags;bits'");

            assertThat(to.query("SELECT id FROM a")).isEmpty();
        }
    }

    private static String mirror(Path folder, TestDatabase from, TestDatabase to) throws Exception {
        try (Cli cli = Cli.start(folder, "copy", from.url(), to.url(), "--all-tables", "--mirror")) {
            cli.awaitSuccess();
            return cli.output();
        }
    }
}
