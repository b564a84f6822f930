package io.github.camelpipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.contract.DatabaseTestSupport;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkbookLoadTest extends DatabaseTestSupport {
    WorkbookLoadTest() {
        super(Engine.H2);
    }

    @BeforeEach
    void createTable() {
        target.execute("CREATE TABLE t (zip VARCHAR(20), amount DECFLOAT, born DATE, seen TIMESTAMP, paid BOOLEAN)");
    }

    private static byte[] book(java.util.function.Consumer<Workbook> fill) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(bytes, "test", null)) {
            fill.accept(book);
        }
        return bytes.toByteArray();
    }

    private static Worksheet sheet(Workbook book, String name, String zip) {
        Worksheet sheet = book.newWorksheet(name);
        sheet.value(0, 0, "Customers");
        List<String> names = List.of("ZIP", "Amount", "Born", "Seen", "Paid");
        names.forEach(column -> sheet.value(2, 1 + names.indexOf(column), column));
        sheet.value(4, 1, zip);
        return sheet;
    }

    @Test
    void cellsMeanWhatTheyShow() throws Exception {
        write("", book(book -> {
            book.newWorksheet("Notes").value(0, 0, "Read me");
            Worksheet sheet = sheet(book, "Data", "");
            sheet.value(3, 1, 1067);
            sheet.style(3, 1).format("00000").set();
            sheet.value(3, 2, new BigDecimal("1.1000000000000001"));
            sheet.style(3, 2).format("[Red]0.0 \"days\"").set();
            sheet.value(3, 3, 45657);
            sheet.style(3, 3).format("dd.mm.yyyy").set();
            sheet.value(3, 4, 45657.75);
            sheet.style(3, 4).format("m/d/yy h:mm").set();
            sheet.value(3, 5, true);
            sheet.value(4, 3, "31/12/2024");
        }));

        assertThat(target.query("SELECT * FROM t"))
                .containsExactly("01067|1.1|2024-12-31|2024-12-31 18:00:00|TRUE", "|<null>|2024-12-31|<null>|<null>");
    }

    @Test
    void ofTwoLikelySheetsTheUserChooses() throws Exception {
        byte[] two = book(book -> {
            sheet(book, "May", "5");
            sheet(book, "June", "6");
        });

        assertThat(failureOf(() -> write("", two))).contains("set sheet to one of may, june");
        write("sheet=june&loadOnce=true", two);
        write("sheet=1&loadOnce=true", two);
        assertThat(target.query("SELECT zip FROM t")).containsExactly("6", "5");
    }

    @Test
    void aFormulaWithoutAResultIsABadRow() throws Exception {
        byte[] book = book(each -> sheet(each, "Data", "1").formula(4, 2, "1+1"));

        assertThat(failureOf(() -> write("", book))).contains("line 5", "column amount", "no stored result");
    }

    @Test
    void limitsAndDamageAreRefused() throws Exception {
        byte[] book = book(each -> sheet(each, "Data", "x".repeat(100)));

        assertThat(failureOf(() -> write("maxUnpackedSize=500", book))).contains("maxunpackedsize");
        assertThat(failureOf(() -> write("maxFieldSize=50", book))).contains("maxfieldsize");
        assertThat(failureOf(() -> write("", Arrays.copyOf(book, book.length / 2))))
                .contains("damaged");
    }

    @ParameterizedTest
    @CsvSource({"000-00-0000, 12345678, 012-34-5678", "[h]:mm:ss, 1.0625, 25:30:00"})
    void codesAndLongDurationsAreTheTextThatTheyShow(String format, BigDecimal stored, String shown) throws Exception {
        Rows rows = send("dataformat:pipelineCsv:unmarshal?whole=true", book(book -> {
                    Worksheet sheet = book.newWorksheet("Data");
                    sheet.value(0, 0, "v");
                    sheet.value(1, 0, stored);
                    sheet.style(1, 0).format(format).set();
                }))
                .getBody(Rows.class);

        assertThat(rows).containsExactly(row("v", shown));
    }
}
