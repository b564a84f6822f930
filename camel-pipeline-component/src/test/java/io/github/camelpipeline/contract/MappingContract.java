package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelpipeline.PipelineConstants;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.rows.PipelineColumn;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.component.mock.MockEndpoint;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("mapping")
abstract class MappingContract extends DatabaseTestSupport {
    record Order(
            @PipelineColumn("id") long number,
            @PipelineColumn("v") String label,
            @PipelineColumn(ignore = true) String draft) {}

    static final class Customer {
        @PipelineColumn("v")
        private final String name = "Ada";

        public String getName() {
            return name;
        }

        @PipelineColumn("id")
        public int getNumber() {
            return 2;
        }
    }

    MappingContract(Engine engine) {
        super(engine);
    }

    private List<String> stored() {
        return target.query("SELECT * FROM t ORDER BY id");
    }

    @Test
    void recordsBeansAndJsonAreBodiesAndAnnotationsNameTheirColumns() throws Exception {
        createT();

        write("", new Order(1, "record", "x"));
        write("", List.of(new Customer(), row("id", 3)));
        write("", "[{\"id\": \"4\", \"v\": \"json\"}, {\"id\": 5}]");

        assertThat(stored()).containsExactly("1|record", "2|Ada", "3|<null>", "4|json", "5|<null>");
    }

    @Test
    void explicitPairsWinOverAnnotationsAndNames() throws Exception {
        createT();

        write("column.v=draft", new Order(1, "label", "draft"));
        write("column.id=code&column.v=code&ignoreFields=junk", row("code", 2, "id", 99, "junk", true));

        assertThat(stored()).containsExactly("1|draft", "2|2");
        assertThat(failureOf(() -> write("column.nope=code", row()))).contains("no column nope", "correct column.nope");
    }

    @Test
    void aResolverMakesColumnNames() throws Exception {
        target.execute("CREATE TABLE t (id INTEGER, http_code INTEGER, col_x INTEGER)");
        context.getRegistry().bind("prefix", (UnaryOperator<String>) name -> "col_" + name);

        write("nameResolver=snake_case", row("ID", 1, "HTTPCode", 404));
        write("nameResolver=#prefix", row("id", 2, "x", 7));

        assertThat(stored()).containsExactly("1|404|<null>", "2|<null>|7");
    }

    @Test
    void columnsComeFromConvertersExpressionsAndJson() throws Exception {
        target.execute(
                "CREATE TABLE t (id INTEGER, v VARCHAR(20), tag VARCHAR(20), tags VARCHAR(20), whole VARCHAR(99))");
        context.getRegistry().bind("initial", (Function<String, String>) text -> text.substring(0, 1));
        routes(r -> {
            r.onException(RowException.class).handled(true).to("mock:dead");
            r.from("direct:in")
                    .setHeader("partner", r.constant("acme"))
                    .to(
                            toT(
                                    "converter.v=#initial&expression.tag=${header.partner}-${body[id]}&json.tags=list&json.whole=*&ignoreFields=pin"));
        });

        send(
                "direct:in",
                List.of(
                        row(
                                "id",
                                1,
                                "v",
                                "abc",
                                "list",
                                List.of(1, "b"),
                                "day",
                                LocalDate.of(2024, 2, 29),
                                "pin",
                                1234),
                        row("id", 2, "v", "")));

        assertThat(stored())
                .containsExactly(
                        "1|a|acme-1|[1,\"b\"]|{\"id\":1,\"v\":\"abc\",\"list\":[1,\"b\"],\"day\":\"2024-02-29\"}");
        assertThat(getMockEndpoint("mock:dead").getExchanges()).singleElement().satisfies(dead -> assertThat(
                        dead.getProperty(Exchange.EXCEPTION_CAUGHT, Exception.class))
                .hasCauseInstanceOf(StringIndexOutOfBoundsException.class));
    }

    @Test
    void columnSpecParsesAndCutsForTheWriter() throws Exception {
        target.execute("CREATE TABLE t (id INTEGER, dob DATE, height DECIMAL(3, 2), address "
                + (engine == Engine.SQLSERVER ? "N" : "") + "VARCHAR(8))");

        Message result = write(
                "columnSpec=Dob;date-time;yyyyMMdd&columnSpec=Id;integer,Height;decimal&columnSpec=Address;max-length;3",
                List.of(
                        row("id", " 1", "dob", "19991231", "height", "1.75", "address", "ab😀😀"),
                        row("id", "2", "dob", 20000229, "height", null, "address", "abe\u0301"),
                        row("id", "3", "address", "abc")));

        assertThat(stored()).containsExactly("1|1999-12-31|1.75|ab😀", "2|2000-02-29|<null>|ab", "3|<null>|<null>|abc");
        assertThat(result.getHeader(PipelineConstants.TRUNCATED)).isEqualTo(2);
        assertThat(failureOf(() -> write("columnSpec=Dob;date-time;yyyyMMdd", row("dob", "20230229"))))
                .contains("column dob", "yyyymmdd");
        assertThat(failureOf(() -> write("columnSpec=Dob;colour", row()))).contains("cannot read columnspec");
    }

    @Test
    void columnSpecFormatsAndTypesForTheReader() throws Exception {
        source.execute(
                "CREATE TABLE t (id INTEGER PRIMARY KEY, left_at " + engine.dateTime() + ", age VARCHAR(9))",
                "INSERT INTO t VALUES (1, '2024-03-09 14:05:06.789000', '42'), (2, NULL, 'old')");
        MockEndpoint read = getMockEndpoint("mock:read");
        MockEndpoint dead = getMockEndpoint("mock:dead");

        runOnce(r -> {
            r.errorHandler(r.deadLetterChannel(dead));
            r.from(fromT("columnSpec=RAW(left_at;date-time;MMM d, yyyy h:mm:ss.fff tt)&columnSpec=age;integer"))
                    .routeId("copy")
                    .to(read);
        });

        Rows rows = read.getExchanges().get(0).getMessage().getBody(Rows.class);
        assertThat(rows).singleElement().satisfies(row -> assertThat(row)
                .containsValues("Mar 9, 2024 2:05:06.789 PM", 42L));
        assertThat(dead.getReceivedCounter()).isEqualTo(1);
    }

    @Test
    void columnsStatesWhatTheInputMustContain() throws Exception {
        createT();

        assertThat(failureOf(() -> write("columns=id,v", row("id", 1))))
                .contains("no column v, which the columns option requires");
        write("columns=id", row("id", 1, "v", "more"));

        assertThat(stored()).containsExactly("1|more");
    }

    @Test
    void anExplicitDefinitionWinsOverTheCatalog() throws Exception {
        createT();
        String defined = "operation=upsert&tableDefinition=id BIGINT PRIMARY KEY, v VARCHAR(3) NOT NULL";

        write(defined, List.of(row("id", 1, "v", "a"), row("id", 2, "v", "b")));
        write(defined, row("id", "1", "v", "c"));

        assertThat(stored()).containsExactly("1|c", "2|b");
        assertThat(failureOf(() -> write(defined, row("id", 3, "v", null)))).contains("not null");
        assertThat(failureOf(() -> write("tableDefinition=id", row()))).contains("in tabledefinition");
    }

    @Test
    void aTableThatTheCatalogDoesNotListIsDescribedByAnEmptyResult() throws Exception {
        assumeTrue(engine == Engine.H2 || engine == Engine.HSQLDB, "only these have synonyms");
        createT();
        target.execute("CREATE SYNONYM alias FOR t");

        send("pipeline:alias?dataSource=#target", row("id", "1", "v", "a"));

        assertThat(stored()).containsExactly("1|a");
    }

    @Test
    void aTableThatChangesIsReadAgain() throws Exception {
        target.execute("CREATE TABLE t (id BIGINT, v VARCHAR(2))");
        write("", row("id", 1, "v", "a"));

        target.execute("DROP TABLE t", "CREATE TABLE t (id DOUBLE PRECISION, v VARCHAR(9))");
        write("", row("id", 2, "v", "longer"));
        target.execute("ALTER TABLE t ADD n INTEGER");
        write("", row("id", 3, "n", 3));

        assertThat(target.query("SELECT v, n FROM t WHERE id IN (2, 3) ORDER BY id"))
                .containsExactly("longer|<null>", "<null>|3");
    }

    @Test
    void hooksSeeEachBatchAndTheFirstMayReplaceIt() throws Exception {
        createT();
        List<Integer> sizes = new ArrayList<>();
        context.getRegistry().bind("dropFirst", (UnaryOperator<Rows>) rows -> rows.subList(1, rows.size()));
        context.getRegistry().bind("note", (java.util.function.Consumer<Rows>) rows -> sizes.add(rows.size()));

        Message result = write(
                "batchSize=3&beforeBatch=#dropFirst&afterBatch=#note",
                range(1, 8).stream().map(id -> row("id", id)).toList());

        assertThat(sizes).containsExactly(2, 2, 1);
        assertThat(targetIds()).containsExactly(2L, 3L, 5L, 6L, 8L);
        assertThat(result.getBody(Rows.class)).hasSize(5);
    }
}
