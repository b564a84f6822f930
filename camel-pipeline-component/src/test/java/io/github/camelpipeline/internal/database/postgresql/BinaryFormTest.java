package io.github.camelpipeline.internal.database.postgresql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.github.camelpipeline.RowException;
import io.github.camelpipeline.contract.DatabaseTestSupport;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.camel.Exchange;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Values that stay as the server sent them are those that the driver would have made, and arrive unchanged. */
class BinaryFormTest extends DatabaseTestSupport {
    private static final String COLUMNS =
            "id bigint PRIMARY KEY, small smallint, whole int, n numeric, cents numeric(12, 2),"
                    + " d date, ts timestamp, tz timestamptz, u uuid, t text, v varchar(30), c char(5)";

    BinaryFormTest() {
        super(Engine.POSTGRESQL);
    }

    @BeforeEach
    void fillSource() {
        source.execute(
                "CREATE TABLE t (" + COLUMNS + ")",
                """
                INSERT INTO t VALUES
                 (-1, -32768, -2147483648, 'NaN', -0.01, 'infinity', 'infinity', 'infinity', NULL, '', '', ''),
                 (-2, 32767, 2147483647, 'Infinity', 0, '-infinity', '-infinity', '-infinity', NULL, '日本😀', 'é', 'a'),
                 (-3, 0, 0, 1e-200, 9999999999.99, '4713-01-01 BC', '0001-02-29 23:59:59.999999 BC',
                  '1582-10-10 02:30+00', NULL, E'\\\\N\\t', ' x ', 'ä'),
                 (-4, 0, 0, 1e200, 10000, '5874897-12-31', '294276-12-31 23:59:59.999999', '1969-12-31 23:59:59.5+00',
                  NULL, NULL, NULL, NULL)""",
                "INSERT INTO t (id) VALUES (0)",
                """
                INSERT INTO t SELECT n, r % 32768, r, round(r::numeric / 7, n % 9), r / 100.0,
                 date '2000-01-01' + r % 900000, timestamp '2000-01-01' + r * interval '1.000001 s',
                 timestamptz '2000-01-01 00:00Z' + r * interval '13.000007 s', md5(n::text)::uuid,
                 repeat(md5(n::text), n % 4), left(md5(n::text), n % 30), left(md5(n::text), n % 5)
                FROM generate_series(1, 500) n, LATERAL (SELECT hashint4(n) AS r) seeded""");
    }

    private List<Rows> read(String uri) throws Exception {
        List<Rows> batches = new ArrayList<>();
        runOnce(r -> r.from(uri)
                .routeId("copy")
                .process(exchange -> batches.add(exchange.getMessage().getBody(Rows.class))));
        return batches;
    }

    @Test
    void theyAreWhatTheDriverMakesOfText() throws Exception {
        Rows binary = read("pipeline:t?url=RAW(" + source.url() + ")").get(0);
        Rows text = read("pipeline:t?url=RAW(" + source.url() + "&prepareThreshold=0&binaryTransfer=false)")
                .get(0);

        assumeFalse(Boolean.getBoolean("pipeline.test.pgbouncer"), "Behind a pooler all results are text");
        assertThat(IntStream.range(0, binary.columns().size())).allMatch(column -> binary.encoded(column) != null);
        assertThat(text.encoded(0)).isNull();
        for (int row = 0; row < text.size(); row++) {
            assertThat(binary.get(row)).isEqualTo(text.get(row));
        }
        assertThat(binary.select(7, 0, 4).get(2)).isEqualTo(text.get(4));
    }

    @Test
    void theyArriveUnchanged() throws Exception {
        target.execute("CREATE TABLE t (" + COLUMNS + ")");

        copy("");

        String all = "SELECT t::text FROM (SELECT * FROM t ORDER BY id) x, LATERAL (SELECT x) t";
        assertThat(target.query(all)).hasSize(505).isEqualTo(source.query(all));
        assertThat(log.text()).doesNotContain("refuseRounding");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "numeric | numeric(5, 2) | 999.99 | 1000",
                "numeric | numeric(5, 2) | 1.2500 | 0.001",
                "numeric | numeric(2, 2) | 0.01 | 1",
                "numeric | numeric(8, 0) | 99999999 | 100000000",
                "timestamp | timestamp(3) | 1999-01-01 00:00:00.001 | 1999-01-01 00:00:00.0011",
                "text | varchar(2) | ää | abc",
                "bigint | int | 1 | 3000000000",
                "int | int NOT NULL | 1 | "
            })
    void aNarrowerColumnStillRefusesWhatItCannotHold(String from, String to, String fits, String tooMuch)
            throws Exception {
        source.execute(
                "CREATE TABLE s (id int PRIMARY KEY, x " + from + ")",
                "INSERT INTO s VALUES (1, '" + fits + "'), (2, " + (tooMuch == null ? "NULL" : "'" + tooMuch + "'")
                        + ")");
        target.execute("CREATE TABLE t (id int, x " + to + ")");
        List<RowException> refused = new ArrayList<>();

        runOnce(r -> {
            r.onException(RowException.class)
                    .handled(true)
                    .process(exchange ->
                            refused.add(exchange.getProperty(Exchange.EXCEPTION_CAUGHT, RowException.class)));
            r.from("pipeline:s?dataSource=#source").routeId("copy").to(toT("refuseRounding=true"));
        });

        assertThat(target.query("SELECT id FROM t WHERE x = '" + fits + "'")).containsExactly("1");
        assertThat(refused).singleElement().extracting(RowException::getColumn).isEqualTo("x");
    }
}
