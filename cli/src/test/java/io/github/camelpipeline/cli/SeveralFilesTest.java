package io.github.camelpipeline.cli;

import static io.github.camelpipeline.cli.Commands.execute;
import static io.github.camelpipeline.cli.Commands.pipeline;
import static io.github.camelpipeline.cli.Commands.query;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.cli.Commands.Outcome;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Copies from several files, and what a failed one leaves. */
class SeveralFilesTest {
    private static final String TABLES =
            "SELECT table_name FROM information_schema.tables WHERE table_schema = 'PUBLIC' ORDER BY 1";

    @TempDir
    Path folder;

    private String database() {
        return "jdbc:h2:" + folder.resolve("db");
    }

    private String file(String name, String text) throws IOException {
        Path file = folder.resolve("in").resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text).toString();
    }

    private String zip(String... namesAndTexts) throws IOException {
        Path archive = folder.resolve("all.zip");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
            for (int at = 0; at < namesAndTexts.length; at += 2) {
                zip.putNextEntry(new ZipEntry(namesAndTexts[at]));
                zip.write(namesAndTexts[at + 1].getBytes(StandardCharsets.UTF_8));
            }
        }
        return archive.toString();
    }

    private static Outcome expect(int status, String... arguments) {
        Outcome outcome = pipeline(arguments);
        assertThat(outcome.status()).as(outcome.err()).isEqualTo(status);
        return outcome;
    }

    @Test
    void eachFileOfAFolderGoesToItsOwnTableAfterItsParents() throws Exception {
        execute(
                database(),
                "CREATE TABLE shops (id INT PRIMARY KEY)",
                "CREATE TABLE orders (shop INT REFERENCES shops)");
        file("orders.csv", "shop\n1\n");
        file("shops.jsonl", "{\"id\":1}\n");
        file("notes.md", "Read me");
        file(".hidden.csv", "x\n1\n");

        Outcome done = expect(0, "copy", folder.resolve("in").toString(), database());

        assertThat(done.err()).contains("notes.md", "Copied 2 rows").doesNotContain("hidden");
        assertThat(query(database(), "SELECT * FROM orders")).containsExactly("1");
    }

    @Test
    void aCreatedTableHoldsTheValuesOfAllItsFiles() throws Exception {
        file("a.csv", "id,amount\n1,5\n");
        file("more/b.csv", "ID;Amount;Note\n2;2,25;x\n");
        file("c.tsv", "id\n9\n");

        Outcome done = expect(0, "copy", folder + "/in/**/*.csv", database(), "--table", "t", "--create");

        assertThat(done.err()).contains("b.csv has a column that the files before it lack, such as Note");
        assertThat(query(database(), "SELECT * FROM t")).containsExactly("1 5.00 null", "2 2.25 x");
    }

    @Test
    void aBadFileCostsItselfAndASecondRunLoadsOnlyWhatIsMissing() throws Exception {
        execute(database(), "CREATE TABLE t (id INT)");
        String[] copy = {
            "copy",
            file("a.csv", "id\n1\n"),
            file("b.csv", "id\n2\nx\n"),
            zip("c.csv", "id\n4\n", "sub/d.csv", "id\n5\n"),
            database(),
            "--table",
            "t",
            "--write",
            "loadOnce=true"
        };

        assertThat(expect(1, copy).err())
                .contains("line 3 of b.csv", "3 of 4 files are loaded, but not b.csv", "after 3 rows");
        assertThat(query(database(), "SELECT id FROM t ORDER BY id")).containsExactly("1", "4", "5");

        file("b.csv", "id\n2\n3\n");
        assertThat(expect(0, copy).err()).contains("Copied 2 rows");
        assertThat(query(database(), "SELECT id FROM t ORDER BY id")).containsExactly("1", "2", "3", "4", "5");
    }

    @Test
    void anUpsertStopsAtTheFirstBadFile() throws Exception {
        execute(database(), "CREATE TABLE t (id INT PRIMARY KEY)");

        Outcome failed = expect(
                1,
                "copy",
                file("a.csv", "id\nx\n"),
                file("b.csv", "id\n2\n"),
                database(),
                "--table",
                "t",
                "--operation",
                "upsert");

        assertThat(failed.err()).contains("1 more that were not tried");
        assertThat(query(database(), "SELECT id FROM t")).isEmpty();
    }

    @Test
    void onlyTheTablesOfLoadedFilesStay() throws Exception {
        String archive = zip(
                "a.csv",
                "id\n1\n",
                "b.csv",
                "id,n\n1,2\n3,4\n5,6,7\n",
                "c.csv",
                "<html><table>",
                "__MACOSX/._a.csv",
                "x");

        assertThat(expect(1, "copy", archive, database(), "--create").err())
                .contains("line 4 of all.zip/b.csv", "HTML");

        assertThat(query(database(), TABLES)).containsExactly("A");
    }

    @Test
    void aFailedCreateLeavesNoTableAndATableThatWasThereStays() throws Exception {
        String file = file("t.csv", "id\n1\n1\n");

        expect(1, "copy", file, database(), "--create", "--write", "keyColumns=id");
        assertThat(query(database(), TABLES)).isEmpty();

        execute(database(), "CREATE TABLE t (id INT PRIMARY KEY)");
        expect(1, "copy", file, database(), "--create");
        assertThat(query(database(), TABLES)).containsExactly("T");
    }

    @Test
    void namesThatTheDatabaseCannotTakeAreChangedTheSameWayEachTime() throws Exception {
        String question = "How do you like it ".repeat(20);
        String file = file("t.csv", ",note,Note,note," + question + "now?," + question + "then?\n1,a,b,c,d,e\n");

        expect(0, "copy", file, database(), "--create");
        expect(0, "copy", file, database());

        assertThat(query(database(), "SELECT * FROM t")).containsExactly("1 a b c d e", "1 a b c d e");
    }

    @Test
    void numberedFilesAreLoadedInTheOrderOfTheirNumbers() throws Exception {
        execute(database(), "CREATE TABLE t (id INT PRIMARY KEY, part INT)");
        String archive = zip("./t.10.csv", "id,part\n1,10\n", "t.2.csv", "id,part\n2,2\n");
        file("t.2.csv", "id,part\n3,2\n");
        file("t.10.csv", "id,part\n3,10\n");

        expect(0, "copy", archive, folder + "/in", database(), "--operation", "upsert");

        assertThat(query(database(), "SELECT * FROM t ORDER BY id")).containsExactly("1 10", "2 2", "3 10");
    }

    @Test
    void filesOfDifferentTablesAreNotMerged() throws Exception {
        String orders = file("dbo.orders.csv", "id\n1\n");
        String shops = file("dbo.shops.csv", "name\nNorth\n");

        assertThat(expect(2, "copy", orders, shops, database(), "--create").err())
                .contains("table dbo", "--table");
        assertThat(expect(1, "copy", orders, shops, database(), "--create", "--table", "t")
                        .err())
                .contains("dbo.shops.csv: it has none of the columns");

        assertThat(query(database(), TABLES)).containsExactly("T");
        assertThat(query(database(), "SELECT * FROM t")).containsExactly("1");
    }

    @Test
    void anArchiveThatIsCutShortIsNotTakenForOneWithinIt() throws Exception {
        byte[] inner = Files.readAllBytes(Path.of(zip("inner.csv", "id\n1\n")));
        ByteArrayOutputStream outer = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(outer)) {
            zip.setLevel(Deflater.NO_COMPRESSION);
            zip.putNextEntry(new ZipEntry("old.zip"));
            zip.write(inner);
        }
        Path cut = Files.write(folder.resolve("cut.zip"), Arrays.copyOf(outer.toByteArray(), outer.size() - 30));

        assertThat(expect(1, "copy", cut.toString(), database(), "--create").err())
                .contains("cut short");
    }

    @Test
    void whatCannotBeMeantIsRefused() throws Exception {
        String one = file("a.csv", "id\n1\n");
        Files.createDirectory(folder.resolve("empty"));

        assertThat(expect(1, "copy", folder + "/in/*.tsv", database(), "--create")
                        .err())
                .contains("no file that matches");
        assertThat(expect(1, "copy", folder + "/empty", database(), "--create").err())
                .contains("folder", "has no .csv");
        assertThat(expect(2, "copy", one, one + "*", file("b.csv", "id\n2\n"), folder + "/out.csv")
                        .err())
                .contains("2 files to read");
        assertThat(folder.resolve("out.csv")).doesNotExist();
    }
}
