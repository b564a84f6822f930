package io.github.camelpipeline.cli;

import static io.github.camelpipeline.cli.Commands.execute;
import static io.github.camelpipeline.cli.Commands.pipeline;
import static io.github.camelpipeline.cli.Commands.query;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.cli.Commands.Outcome;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportFolddaTest {
    @TempDir
    Path folder;

    private String config(String name, String... pairs) throws IOException {
        StringBuilder xml = new StringBuilder("<Handler>Any</Handler>\n<Parameters>\n");
        for (String pair : pairs) {
            xml.append("<Parameter><!-- a note --><Name>%s</Name><Value>%s</Value></Parameter>\n"
                    .formatted((Object[]) pair.split("=", 2)));
        }
        return Files.writeString(folder.resolve(name), xml + "</Parameters>", StandardCharsets.UTF_16)
                .toString();
    }

    private String database() {
        return "jdbc:h2:" + folder.resolve("db");
    }

    private String reader() throws Exception {
        execute(
                database(),
                "CREATE USER clerk PASSWORD 'p&w' ADMIN",
                "CREATE TABLE \"Ward List\" (id INT PRIMARY KEY, \"Last Name\" VARCHAR(9), dob DATE, \"Read At\" TIMESTAMP)",
                "INSERT INTO \"Ward List\" VALUES (1, 'old', NULL, NULL), (2, 'Okafor', '1980-02-29', NULL), (3, 'a+b&c', NULL, NULL)");
        Files.writeString(Files.createDirectory(folder.resolve("[F.]")).resolve("LAST_READ_ROW_ID"), "1\r\n");
        return config(
                "reader.xml",
                "database-driver-type=odbc-mysql",
                "connection-string=Provider=System.Data.Odbc;DSN=Wards;Uid=clerk;Pwd=hunter2;",
                "table-name=Ward List",
                "column-names=ID,Last Name,DOB",
                "selection-filter=\"Last Name\" NOT IN ('a+b&amp;c')",
                "incremental-id-column=ID",
                "read-complete-flagging-column=Read At",
                "column-spec=DOB;date-time;dd.MM.yyyy",
                "colour=blue");
    }

    private String saved(Outcome imported) throws IOException {
        return Files.writeString(folder.resolve("route.yaml"), imported.out()).toString();
    }

    @Test
    void aReaderAndAWriterBecomeARouteThatRuns() throws Exception {
        Outcome imported = pipeline(
                "import-foldda",
                reader(),
                config(
                        "writer.xml",
                        "db-connection-string=Server=(localdb)\\x;User Id=clerk;Password=hunter2",
                        "db-target-table-name=patient",
                        "column-spec=DOB;date-time;dd.MM.yyyy",
                        "column-spec=Last Name;max-length;3"));
        execute(database(), "CREATE TABLE patient (id INT, \"Last Name\" VARCHAR(3), dob DATE)");

        Outcome run = pipeline(
                "run",
                saved(imported),
                "--property",
                "source.url=" + database(),
                "--property",
                "source.password=p&w",
                "--property",
                "target.url=" + database(),
                "--property",
                "target.password=p&w");

        assertThat(imported.err()).contains("ODBC data source Wards needs a JDBC URL", "parameter colour");
        assertThat(imported.out() + imported.err()).doesNotContain("hunter2");
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(query(database(), "SELECT * FROM patient")).containsExactly("2 Oka 1980-02-29");
        assertThat(query(database(), "SELECT id FROM \"Ward List\" WHERE \"Read At\" IS NOT NULL"))
                .containsExactly("2");
    }

    @Test
    void aReaderAloneWritesCsv() throws Exception {
        String route = saved(pipeline("import-foldda", reader()));
        Files.writeString(
                Path.of(route),
                Files.readString(Path.of(route))
                        .replace("        startAt", "        checkpointDirectory: " + folder + "\n        startAt"));

        Outcome run = pipeline(
                "run",
                route,
                "--property",
                "source.url=" + database(),
                "--property",
                "source.password=p&w",
                "--property",
                "outbox=" + folder.resolve("out"));

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(folder.resolve("out").toFile().listFiles()[0]).hasContent("ID,Last Name,DOB\n2,Okafor,29.02.1980\n");
    }

    @Test
    void aWriterAloneLoadsAFolder() throws Exception {
        execute(database(), "CREATE TABLE patient (mrn INT, dob DATE)");
        String route = saved(pipeline(
                "import-foldda",
                config(
                        "writer.xml",
                        "csv-first-line-is-header=NO",
                        "db-connection-string=DSN=x",
                        "db-target-table-name=patient",
                        "db-target-column-names=Dob,Mrn",
                        "column-spec=Dob;date-time;ddMMyyyy")));
        Path inbox = Files.createDirectory(folder.resolve("in"));
        Files.writeString(inbox.resolve("a.csv"), "01021980,7\n");

        Commands.runUntil(
                () -> Files.exists(inbox.resolve(".done/a.csv")),
                "run",
                route,
                "--property",
                "target.url=" + database(),
                "--property",
                "inbox=" + inbox);

        assertThat(query(database(), "SELECT * FROM patient")).containsExactly("7 1980-02-01");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            mssql       | Server=db,1433;Database=a;User Id=u;Password="x;hunter2";Odd=1 | RAW(Server=db,1433;database=a)
            odbc-mssql  | Driver={ODBC Driver 18 for SQL Server};Server=db;Pwd={x;hunter2} | RAW(Server=db)
            oledb       | Provider=SQLOLEDB;Data Source=db;Initial Catalog=a             | RAW(Server=db;initial catalog=a)
            odbc-mysql  | Driver={MySQL ODBC 8.0};Server=db;Port=3307;Database=a         | RAW(jdbc:mariadb://db:3307/a)
            oledb-mssql | Provider=Microsoft.ACE.OLEDB.12.0;Data Source=C:\\a.accdb      | RAW(jdbc:ucanaccess://C:/a.accdb)
            oledb       | Provider=OraOLEDB.Oracle;Data Source=db                        | RAW({{source.url}})
            """)
    void driverTypesAndConnectionStringsBecomeUrls(String driver, String connection, String url) throws Exception {
        Outcome imported = pipeline(
                "import-foldda",
                config(
                        "r.xml",
                        "database-driver-type=" + driver,
                        "connection-string=" + connection,
                        "table-name=t",
                        "repeat-interval-sec=5",
                        "column-spec=a;date-time;s",
                        "column-spec=b;date-time;d"));

        assertThat(imported.out())
                .contains("url: \"" + url + "\"", "repeatInterval: \"5s\"", "RAW(a;date-time;yyyy-MM-dd'T'HH:mm:ss)")
                .doesNotContain("hunter2");
        assertThat(imported.err()).contains("b;date-time;d is not mapped");
    }

    @Test
    void anExternalEntityIsNotRead() throws Exception {
        Path other = Files.writeString(folder.resolve("other.txt"), "private");
        Path file = Files.writeString(
                folder.resolve("r.xml"),
                "<!DOCTYPE p [<!ENTITY e SYSTEM '" + other.toUri()
                        + "'>]><Parameters><Parameter><Name>table-name</Name><Value>&e;</Value></Parameter></Parameters>");

        Outcome imported = pipeline("import-foldda", file.toString());

        assertThat(imported.status()).isEqualTo(1);
        assertThat(imported.out() + imported.err()).contains("DOCTYPE").doesNotContain("private");
    }
}
