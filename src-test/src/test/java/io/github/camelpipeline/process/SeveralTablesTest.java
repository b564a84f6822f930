package io.github.camelpipeline.process;

import static org.assertj.core.api.Assertions.assertThat;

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

    private static String mirror(Path folder, TestDatabase from, TestDatabase to) throws Exception {
        try (Cli cli = Cli.start(folder, "copy", from.url(), to.url(), "--all-tables", "--mirror")) {
            cli.awaitSuccess();
            return cli.output();
        }
    }
}
