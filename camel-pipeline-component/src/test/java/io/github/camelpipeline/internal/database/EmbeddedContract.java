package io.github.camelpipeline.internal.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.database.schema.TableName;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.ValueType;
import java.math.BigInteger;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The type contract, and short ways to the dialect for the tests of the databases that run inside the JVM. */
public abstract class EmbeddedContract extends TypeContract {
    protected static String text(Random random) {
        return "'" + awkwardText(random, 20).replace("'", "''") + "'";
    }

    protected static String bytes(Random random) {
        byte[] bytes = new byte[random.nextInt(9)];
        random.nextBytes(bytes);
        return "X'" + HexFormat.of().formatHex(bytes) + "'";
    }

    protected static Sample sample(String type, String... literals) {
        return new Sample(type, oneOf(literals));
    }

    /** The types of standard SQL, with times that many zones skip or repeat. */
    protected static List<Sample> standardSamples(Sample... more) {
        List<Sample> samples = new ArrayList<>(List.of(
                sample("BOOLEAN", "TRUE", "FALSE"),
                sample("TINYINT", "-128", "127"),
                sample("SMALLINT", "-32768", "32767"),
                new Sample("INTEGER", random -> String.valueOf(random.nextInt())),
                new Sample("BIGINT", random -> String.valueOf(random.nextLong())),
                new Sample("NUMERIC(38, 10)", random -> random.nextLong() + "." + random.nextInt(1_000_000)),
                sample("REAL", "0.1E0", "3.4E38", "-1.5E-30"),
                new Sample("DOUBLE PRECISION", random -> random.nextDouble(1, 9) + "E" + random.nextInt(-99, 99)),
                new Sample("CHAR(40)", EmbeddedContract::text),
                new Sample("VARCHAR(40)", EmbeddedContract::text),
                new Sample("CLOB", EmbeddedContract::text),
                new Sample("VARBINARY(8)", EmbeddedContract::bytes),
                new Sample("BLOB", EmbeddedContract::bytes),
                sample("DATE", "DATE '0001-01-01'", "DATE '1500-06-01'", "DATE '2024-02-29'", "DATE '9999-12-31'"),
                sample("TIME(6)", "TIME '00:00:00'", "TIME '23:59:59.999999'"),
                sample("TIME(3) WITH TIME ZONE", "TIME '10:00:00.125+05:30'", "TIME '23:00:00-08:00'"),
                sample(
                        "TIMESTAMP(9)",
                        "TIMESTAMP '2024-03-10 02:30:00'",
                        "TIMESTAMP '2024-11-03 01:30:00.123456789'",
                        "TIMESTAMP '1000-01-01 00:00:00'",
                        "TIMESTAMP '1969-12-31 23:59:59.5'"),
                sample("TIMESTAMP(6) WITH TIME ZONE", "TIMESTAMP '2024-03-10 02:30:00.000001+05:45'"),
                new Sample("UUID", random -> "'" + new UUID(random.nextLong(), random.nextLong()) + "'"),
                sample("INTEGER ARRAY", "ARRAY[1, NULL, 3]", "ARRAY[7]"),
                sample("INTERVAL DAY TO SECOND", "INTERVAL '3 04:05:06.5' DAY TO SECOND"),
                sample("INTERVAL YEAR TO MONTH", "INTERVAL '-1-2' YEAR TO MONTH")));
        samples.addAll(List.of(more));
        return samples;
    }

    protected Dialect dialect() throws SQLException {
        return new Database(test.dataSource()).dialect();
    }

    protected <T> T call(Database.Work<T> work) throws SQLException {
        return new Database(test.dataSource()).call(work);
    }

    protected Table table(String name) throws SQLException {
        return call(connection -> dialect().catalog().require(connection, name));
    }

    protected List<Object> column(String table, int place) throws SQLException {
        Rows rows = read(table);
        return IntStream.range(0, rows.size())
                .mapToObj(row -> rows.value(row, place))
                .toList();
    }

    protected void create(String name, Table model, boolean sameProduct) throws SQLException {
        String sql = call(connection -> dialect().definitions().createTable(connection, name, model, sameProduct));
        test.execute(sql);
    }

    protected void assertRefused(String type, Object value) throws SQLException {
        test.execute("DROP TABLE IF EXISTS refusing", "CREATE TABLE refusing (v " + type + ")");
        UnaryOperator<Object> converter =
                dialect().values().converter(table("refusing").columns().get(0));
        assertThatThrownBy(() -> converter.apply(value), type).isInstanceOf(BadValueException.class);
    }

    @Test
    protected void createsColumnsThatKeepValuesFromElsewhere() throws SQLException {
        List<Object> values = List.of(
                true,
                7,
                Long.MIN_VALUE,
                new BigInteger("18446744073709551615"),
                0.5f,
                0.1,
                "007😀".repeat(9000),
                new byte[] {0, -1},
                LocalDate.of(2024, 2, 29),
                LocalTime.of(1, 2, 3, 4000),
                OffsetTime.parse("01:02:03+02:00"),
                LocalDateTime.of(2024, 3, 10, 2, 30, 0, 123_456_789),
                OffsetDateTime.parse("2024-01-01T00:00:00-03:30"),
                new UUID(1, 2));
        List<TableColumn> columns = IntStream.range(0, values.size())
                .mapToObj(place -> TableColumn.of("c" + place, ValueType.of(values.get(place)), 0, false))
                .toList();
        List<String> key = List.of("c2");
        create("made", new Table(new TableName(null, null, "m"), "m", false, columns, key, List.of(key)), false);

        load(
                "made",
                Rows.builder(columns.stream().map(TableColumn::asColumn).toList())
                        .add(values.toArray())
                        .build());

        Rows stored = read("made");
        for (int place = 0; place < values.size(); place++) {
            assertThat(Conversions.convert(
                            stored.value(0, place), columns.get(place).type()))
                    .isEqualTo(values.get(place));
        }
    }
}
