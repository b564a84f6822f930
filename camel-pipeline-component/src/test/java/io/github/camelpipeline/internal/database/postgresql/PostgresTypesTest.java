package io.github.camelpipeline.internal.database.postgresql;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.TypeContract;
import io.github.camelpipeline.internal.database.connection.Dialects;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.ValueType;
import io.github.camelpipeline.testing.Engine;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PostgresTypesTest extends TypeContract {
    @Override
    protected Engine engine() {
        return Engine.POSTGRESQL;
    }

    @Override
    protected String asText(Sample sample) {
        return "v::text";
    }

    @Override
    protected List<Sample> samples() {
        test.execute(
                "CREATE TYPE mood AS ENUM ('sad', 'ok')",
                "CREATE TYPE pair AS (a int, b text)",
                "CREATE DOMAIN price AS numeric(6, 2) CHECK (VALUE > 0)");
        Function<Random, String> text = random -> "'" + awkwardText(random, 40).replace("'", "''") + "'";
        String moments =
                "infinity|-infinity|0001-02-29 10:00 BC|0005-02-29 10:00 BC|4713-01-01 00:00 BC|1582-10-10 12:00"
                        + "|1999-12-31 23:59:59.999999|2024-03-10 02:30|294276-12-30 23:59:59.999999|1900-01-01 00:00:00.5";
        return List.of(
                of("boolean", "t|f"),
                of("smallint", "-32768|0|32767"),
                new Sample("integer", random -> "" + random.nextInt()),
                new Sample("bigint", random -> "" + random.nextLong()),
                new Sample(
                        "numeric",
                        random -> (random.nextBoolean() ? "-" : "")
                                + new BigDecimal(new BigInteger(random.nextInt(100), random), random.nextInt(40) - 10)),
                of("decimal", "NaN|Infinity|-Infinity|0.000|1e1000|1e-1000|999999999999999999|10000"),
                of("numeric(12, 2)", "NaN|0|-0.01|9999999999.99"),
                of("numeric(3, 3)", "0.001|-0.999|0"),
                of("real", "NaN|-Infinity|-0|1e-45|3.4028235e38|0.1"),
                of("double precision", "NaN|Infinity|-0|5e-324|1.7976931348623157e308|0.1"),
                new Sample("text", text),
                new Sample("varchar(40)", text),
                new Sample("char(40)", text),
                of("bytea", "|\\x00ff5c0a"),
                of("date", moments + "|5874897-12-31"),
                of("timestamp", moments),
                of("timestamp(2)", moments),
                of("timestamptz", moments),
                of("time", "00:00|24:00|23:59:59.999999"),
                of("timetz", "00:00+15:59|24:00-03|12:00:00.000001+05:30:15|01:00Z"),
                new Sample("uuid", random -> "'" + new UUID(random.nextLong(), random.nextLong()) + "'"),
                of("json", "{\"a\": 1,  \"a\": \"\\n\"}|null"),
                of("jsonb", "{\"é\": [1.10]}|null"),
                of("bit(3)", "101|000"),
                of("varbit", "|10"),
                of("money", "-92233720368547758.08|1234.56"),
                of("interval", "1 year -2 days 00:00:00.000001|-1 mon"),
                of("inet", "10.0.0.1|::1/64"),
                of("int4range", "empty|[1,)"),
                of("point", "(0.1,1e300)"),
                of("xml", "<a>\t\\</a>"),
                of("tsvector", "a:1 b"),
                of("integer[]", "{}|[0:1]={1,NULL}|{{1},{2}}"),
                new Sample("text[]", random -> "ARRAY[" + text.apply(random) + "]"),
                of("mood", "sad|ok"),
                of("pair", "(1,\"a b\")|(,)"),
                of("price", "0.01|9999.99"));
    }

    /** The same edges through text results and text COPY, and through bound parameters. */
    @Test
    void everyPathStoresTheSame() throws SQLException {
        List<Sample> samples = samples();
        test.execute(
                "CREATE TABLE plain ("
                        + IntStream.range(0, samples.size())
                                .mapToObj(place ->
                                        "c" + place + " " + samples.get(place).type())
                                .collect(Collectors.joining(", "))
                        + ")",
                "CREATE TABLE copied (LIKE plain)",
                "CREATE TABLE bound (LIKE plain)",
                "CREATE VIEW seen AS TABLE bound");
        Random random = new Random(1);
        for (int row = 0; row < 60; row++) {
            test.execute(samples.stream()
                    .map(sample -> sample.literal().apply(random))
                    .collect(Collectors.joining(", ", "INSERT INTO plain VALUES (", ")")));
        }
        test.execute("INSERT INTO plain DEFAULT VALUES");
        Rows rows = read("plain");
        load("copied", rows);
        load("seen", rows);

        List<String> expected = test.query("SELECT t::text FROM plain t ORDER BY 1");
        assertThat(test.query("SELECT t::text FROM copied t ORDER BY 1")).isEqualTo(expected);
        assertThat(test.query("SELECT t::text FROM bound t ORDER BY 1")).isEqualTo(expected);
        try (Connection connection = DriverManager.getConnection(test.url() + "&binaryTransfer=false");
                Statement statement = connection.createStatement()) {
            Dialect dialect = Dialects.of(connection);
            List<TableColumn> columns =
                    dialect.catalog().require(connection, "plain").columns();
            ResultSet result = statement.executeQuery("TABLE plain");
            for (int row = 0; result.next(); row++) {
                for (int place = 0; place < columns.size(); place++) {
                    TableColumn column = columns.get(place);
                    if (column.type() != ValueType.OTHER) {
                        assertThat(dialect.values().getter(column).get(result, place + 1))
                                .as(column.typeName())
                                .isEqualTo(rows.value(row, place));
                    }
                }
            }
        }
    }

    private static Sample of(String type, String values) {
        return new Sample(
                type,
                oneOf(Stream.of(values.split("\\|", -1))
                        .map(value -> "'" + value + "'")
                        .toArray(String[]::new)));
    }
}
