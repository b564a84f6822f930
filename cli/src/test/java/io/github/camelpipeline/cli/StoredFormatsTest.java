package io.github.camelpipeline.cli;

import static io.github.camelpipeline.cli.Commands.execute;
import static io.github.camelpipeline.cli.Commands.pipeline;
import static io.github.camelpipeline.cli.Commands.query;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens what earlier releases stored. The samples never change: a new format gets a folder of its own. */
class StoredFormatsTest {
    @TempDir
    Path folder;

    private String shop;
    private String warehouse;

    @BeforeEach
    void restore() throws Exception {
        try (Stream<Path> samples = Files.list(Path.of("src/test/resources/formats/1"))) {
            for (Path sample : samples.toList()) {
                Files.copy(sample, folder.resolve(sample.getFileName()));
            }
        }
        shop = "jdbc:h2:" + file("shop");
        warehouse = "jdbc:h2:" + file("warehouse");
        execute(shop, Files.readString(folder.resolve("shop.sql")));
        execute(warehouse, Files.readString(folder.resolve("warehouse.sql")));
    }

    private String file(String name) {
        return folder.resolve(name).toString();
    }

    private static void succeed(String... arguments) {
        Commands.Outcome outcome = pipeline(arguments);
        assertThat(outcome.status()).as(outcome.err()).isZero();
    }

    private void run(String routes) {
        succeed(
                "run",
                file(routes),
                "--property",
                "shop=" + shop,
                "--property",
                "warehouse=" + warehouse,
                "--property",
                "folder=" + folder);
    }

    private void assertTheBadRowIsWhole() throws SQLException {
        assertThat(query(warehouse, "SELECT t.*, RAWTOHEX(bytes) FROM things t"))
                .hasSize(1)
                .isEqualTo(query(shop, "SELECT t.*, RAWTOHEX(bytes) FROM things t WHERE id = 3"));
    }

    @Test
    void eachReaderGoesOnFromItsCheckpoint() throws Exception {
        execute(
                shop,
                "INSERT INTO things (id, changed) VALUES (4, '2025-01-02 03:04:05.123456790')",
                "DELETE FROM things WHERE id = 1",
                "INSERT INTO flagged VALUES (2, NULL)");

        run("routes.yaml");

        assertThat(query(warehouse, "SELECT * FROM delivered"))
                .containsExactlyInAnyOrder(
                        "by-id 4",
                        "by-time 4",
                        "parts 4",
                        "mirror 1",
                        "mirror 4",
                        "mirror-file 1",
                        "mirror-file 4",
                        "flag 2");
        assertThat(query(shop, "SELECT id FROM flagged WHERE sent IS NULL")).isEmpty();
    }

    @Test
    void aLetterInATableIsReplayed() throws Exception {
        succeed("dead-letters", "replay", warehouse);

        assertTheBadRowIsWhole();
    }

    @Test
    void aLetterInAFileIsReplayed() throws Exception {
        run("letters.yaml");

        assertTheBadRowIsWhole();
    }

    @ParameterizedTest
    @ValueSource(strings = {"export.csv", "export.jsonl"})
    void anExportIsCorrectedAndReplayed(String export) throws Exception {
        Path file = folder.resolve(export);
        Files.writeString(file, Files.readString(file).replaceFirst("([,:])-1,", "$17,"));
        execute(shop, "UPDATE things SET amount = 7");

        succeed("dead-letters", "replay", warehouse, "--file", file.toString());

        assertTheBadRowIsWhole();
    }

    @Test
    void aFileThatWasLoadedIsNotLoadedAgain() throws Exception {
        Files.writeString(folder.resolve("new.csv"), "reader,id\nfile,2\n");

        for (String name : List.of("loaded.csv", "new.csv")) {
            succeed("copy", file(name), warehouse, "--table", "delivered", "--write", "loadOnce=true");
        }

        assertThat(query(warehouse, "SELECT * FROM delivered")).containsExactly("file 2");
    }
}
