package io.github.camelpipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.contract.DatabaseTestSupport;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Files as people save them, into table t. */
class FileLoadTest extends DatabaseTestSupport {
    private static final String CLEAN =
            "id,full_name,amount,born,paid\n1,Zoë Müller,1234.5,2024-12-31,true\n2,\"a\nb, \"\"c\"\"\",-0.25,2024-03-04,false\n";
    private static final List<String> ROWS =
            List.of("1|Zoë Müller|1234.50|2024-12-31|TRUE", "2|a\nb, \"c\"|-0.25|2024-03-04|FALSE");

    private final List<RowException> bad = new CopyOnWriteArrayList<>();

    FileLoadTest() {
        super(Engine.H2);
    }

    @BeforeEach
    void createTable() {
        target.execute(
                "CREATE TABLE t (id INT PRIMARY KEY, full_name VARCHAR(40), amount NUMERIC(12, 2), born DATE, paid BOOLEAN)");
    }

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("in.csv"), text);
    }

    private List<String> table(String... columns) {
        return target.query(
                "SELECT " + (columns.length == 0 ? "*" : String.join(",", columns)) + " FROM t ORDER BY id");
    }

    private void skipBadRows(RouteBuilder routes) {
        routes.onException(RowException.class)
                .handled(true)
                .process(exchange -> bad.add(exchange.getProperty(Exchange.EXCEPTION_CAUGHT, RowException.class)));
    }

    private Message loadSkipping(String options, String text) throws Exception {
        routes(r -> {
            skipBadRows(r);
            r.from("direct:in").to(toT(options));
        });
        return send("direct:in", file(text));
    }

    static Stream<byte[]> savings() throws IOException {
        String german =
                "Id;Full Name;Amount;Born;Paid;;\r\n1;Zoë Müller;1.234,50;31.12.2024;ja;;\r\n;;;;;;\r\n2;\"a\nb, \"\"c\"\"\";-0,25;04.03.24;Nein;;\r\n";
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write(CLEAN.getBytes(UTF_8));
        }
        return Stream.concat(
                Stream.of(
                        packed.toByteArray(),
                        CLEAN.getBytes("UTF-16"),
                        CLEAN.getBytes("UTF-16LE"),
                        german.getBytes("windows-1252")),
                Stream.of(
                                CLEAN,
                                "\uFEFF" + CLEAN.replaceFirst("id", "\"id\""),
                                "sep=;\r\n" + german,
                                "Orders of March\nprinted 2024-04-01,page 1\n\n" + CLEAN + "\n\n\u001A",
                                "PAID\tBORN\t AMOUNT \tFullName\tID\ryes\t12/31/2024\t1,234.50\tZoë Müller\t1\rno\t3/4/2024\t(0.25)\t\"a\nb, \"\"c\"\"\"\t2",
                                "|id|full_name|amount|born|paid\n|1|Zoë Müller|1 234,50 €|31 Dec 2024|Y\n|2|\"a\nb, \"\"c\"\"\"|0,25-|March 4th, 2024|N\n",
                                "{\"id\":1,\"fullName\":\"Zoë Müller\",\"amount\":1234.5,\"born\":\"2024/12/31\",\"paid\":true}\n\n{\"paid\":\"no\",\"id\":2,\"fullName\":\"a\\nb, \\\"c\\\"\",\"amount\":-0.25,\"born\":\"20240304\"}")
                        .map(text -> text.getBytes(UTF_8)));
    }

    @ParameterizedTest
    @MethodSource("savings")
    void anOrdinaryFileGivesTheRowsOfACleanOne(byte[] bytes) throws Exception {
        Message done = write("", Files.write(folder.resolve("in.txt"), bytes).toFile());

        assertThat(table()).isEqualTo(ROWS);
        assertThat(done.getHeader(PipelineConstants.ROW_COUNT)).isEqualTo(2);
    }

    @Test
    void anyTransportsBodyIsAFile() throws Exception {
        for (Object body : List.of(CLEAN, CLEAN.getBytes(UTF_8), new ByteArrayInputStream(CLEAN.getBytes(UTF_8)))) {
            write("", body);
            assertThat(table()).isEqualTo(ROWS);
            target.execute("DELETE FROM t");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            textBlock =
                    """
            born   # 03/04/2025 # dateOrder=born:mdy  # 2025-03-04
            born   # 03/04/2025 # dateOrder=dmy       # 2025-04-03
            born   # 25-03-24   # dateOrder=ymd       # 2025-03-24
            amount # 1,230      # decimalMark=comma   # 1.23
            amount # 1.230      # decimalMark=comma   # 1230.00
            amount # 1,230      # decimalMark=point   # 1230.00
            """)
    void anAmbiguousColumnIsRefusedUntilItsOptionDecides(String column, String text, String option, String value)
            throws Exception {
        Path file = file("id;" + column + "\n1;" + text + "\n");

        assertThat(failureOf(() -> write("", file)))
                .contains("in.csv", "column " + column, "line 2", option.split("=")[0].toLowerCase(Locale.ROOT));
        write(option, file);
        assertThat(table(column)).containsExactly(value);
    }

    @Test
    void evidenceCountsWhereverItIs() throws Exception {
        String rows = IntStream.range(1, 30)
                .mapToObj(id -> id + ";03/04/2025;1,250\n")
                .collect(Collectors.joining());

        write("batchSize=4", file("id;born;amount\n" + rows + "30;03/14/2025;2,5\n"));

        assertThat(table("born", "amount")).hasSize(30).startsWith("2025-03-04|1.25");
    }

    @Test
    void aColumnOfTwoFormatsIsRefusedAndOneStrayValueIsABadRow() throws Exception {
        assertThat(failureOf(() -> write("", file("id,born\n1,13/01/2025\n2,01/13/2025\n"))))
                .contains("mixes formats", "lines 2 and 3");

        loadSkipping("", "id;amount\n1;1,5\n2;2,5\n3;3.5\n4;4,5\n");

        assertThat(table("amount")).containsExactly("1.50", "2.50", "4.50");
        assertThat(bad)
                .singleElement()
                .extracting(RowException::getMessage)
                .asString()
                .contains("line 4 of in.csv", "AMOUNT", "decimalMark");
    }

    @Test
    void eachMalformedLineCostsOneRow() throws Exception {
        Message done = loadSkipping(
                "batchSize=3",
                "id,full_name,born\n1,a,\n2,\"open,\n3,c,\n4,d\n5,e,,extra\n6,\"f\",2025-02-31\nid,full_name,born\n7,\"g\",\n8,\"h,\n9,i,\n");

        assertThat(table("id")).containsExactly("1", "3", "7", "9");
        assertThat(bad.stream().map(failure -> failure.getOrigin().line() + " " + failure.getColumn()))
                .containsExactlyInAnyOrder("3 full_name", "5 born", "6 born", "7 BORN", "8 null", "10 full_name");
        assertThat(done.getHeader(PipelineConstants.REJECTED)).isEqualTo(6);
    }

    @Test
    void aMalformedLineThatTheHandlerContinuesIsNotWritten() throws Exception {
        routes(r -> {
            r.onException(RowException.class).continued(true);
            r.from("direct:in").to(toT(""));
        });

        send("direct:in", file("id,full_name\n1,a\n2,b,c\n"));

        assertThat(table("id")).containsExactly("1");
    }

    @Test
    void damagedBytesCostTheirRow() throws Exception {
        byte[] bytes = "id,full_name\n1,äöü\n2,x?y\n".getBytes(UTF_8);
        bytes[bytes.length - 3] = (byte) 0xFF;

        assertThat(failureOf(() -> write("", bytes))).contains("line 3", "full_name", "not valid utf-8");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            textBlock =
                    """
            \uFEFF1,007~            # header=false&columns=id,full_name    # 007
            1,a~                    # header=false&allowShortRows=true     # a
            x,y~1,a~                # fileColumns=id,full_name             # a
            id,full_name~id,full_name~1,a~ # firstLine=2                   # a
            id:full_name~1:$a:b$~   # delimiter=:&quote=$                  # a:b
            id,full_name~1,"a~      # quote=none                           # "a
            id,full_name~1,N/A~     # nullValue=N/A                        # <null>
            id,full_name~1,""~      # emptyIsNull=true                     # <null>
            id,full_name~1,'=1~     # escapeFormulas=true                  # =1
            id,full_name~1,ä~       # charset=ISO-8859-1                   # Ã¤
            id,Who~1,abc~           # column.full_name=who&columnSpec=who;max-length;2 # ab
            """)
    void everyGuessHasAnOption(String text, String options, String name) throws Exception {
        write(options, file(text.replace('~', '\n')));

        assertThat(table("id", "full_name")).containsExactly("1|" + name);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            textBlock =
                    """
            1,a~2,b~                # batchSize=1      # header=false
            ''                      # batchSize=1      # is empty
            id,id~1,2~              # batchSize=1      # two columns named id
            id,full_name~1,abcdefghijklmnop~ # maxFieldSize=12 # maxfieldsize
            id,full_name,born~      # maxColumns=2     # maxcolumns
            id~1.23457E+15~         # batchSize=1      # exponent
            """)
    void whatCannotBeReadIsRefusedWithItsRemedy(String text, String options, String message) {
        assertThat(failureOf(() -> write(options, file(text.replace('~', '\n')))))
                .contains(message);
    }

    @Test
    void aFailedFileWritesNothingAndTheTransportKnows() throws Exception {
        file("id\n1\n2\n3\nx\n");
        routes(r ->
                r.from("file:" + folder + "?moveFailed=failed&initialDelay=0").to(toT("batchSize=2&loadOnce=true")));

        await().until(() -> Files.exists(folder.resolve("failed/in.csv")));

        assertThat(table()).isEmpty();
        assertThat(target.count("pipeline_file")).isZero();
    }

    private void split(String writerOptions) throws Exception {
        PipelineCsvDataFormat csv = new PipelineCsvDataFormat();
        csv.setBatchSize(2);
        routes(r -> {
            skipBadRows(r);
            r.from("direct:in")
                    .policy(PipelineTransaction.NAME)
                    .unmarshal(csv)
                    .split(r.body())
                    .streaming()
                    .stopOnException()
                    .to("mock:batches")
                    .to(toT(writerOptions));
        });
    }

    @Test
    void theDataFormatGivesBatchesThatKeepTheFilesFormats() throws Exception {
        split("loadOnce=true");
        Path file = file("Id;Amount\n1;1.234\n2;2;2\n3;3,5\n4;x\n");

        send("direct:in", file);

        assertThat(getMockEndpoint("mock:batches")
                        .getExchanges()
                        .get(0)
                        .getMessage()
                        .getBody(Rows.class))
                .containsExactly(row("Id", "1", "Amount", "1.234"));
        assertThat(bad).extracting(failure -> failure.getOrigin().line()).containsExactly(3L, 5L);
        send("direct:in", file);
        assertThat(table("id", "amount")).containsExactly("1|1234.00", "3|3.50");
    }

    @Test
    void aSplitFileIsAllOrNothingWithinATransaction() throws Exception {
        split("maxRejectRatio=1");

        assertThat(failureOf(() -> send("direct:in", file("id;born\n1;2025-01-01\n2;\n3;03/04/2025\n"))))
                .contains("dateorder");
        assertThat(table()).isEmpty();
    }

    @Test
    void theDataFormatIsKnownByNameAndWrites() throws Exception {
        routes(r -> r.from("direct:out").marshal("pipelineCsv"));

        assertThat(send("direct:out", List.of(row("a", "", "b", null), row("a", "x,\"y\"", "b", 1.5)))
                        .getBody(String.class))
                .isEqualTo("a,b\n\"\",\n\"x,\"\"y\"\"\",1.5\n");
    }
}
