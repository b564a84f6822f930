package io.github.camelpipeline.internal.database.sqlite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelpipeline.internal.database.EmbeddedContract;
import io.github.camelpipeline.internal.database.LateCommits;
import io.github.camelpipeline.internal.database.Scans;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.database.schema.TableName;
import io.github.camelpipeline.internal.value.Conversions;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.ValueType;
import io.github.camelpipeline.testing.Engine;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SqliteDialectTest extends EmbeddedContract {
    private static final String[] ANY_CELL = {
        "0",
        "1",
        "2",
        "-9223372036854775808",
        "9223372036854775807",
        "0.99",
        "0.1 + 0.2",
        "2e23",
        "1e-300",
        "9e999",
        "''",
        "'abc'",
        "'007'",
        "'true'",
        "X''",
        "X'00ff'",
        "'2024-02-29'",
        "'2024-02-30'",
        "'2024-03-10 02:30:00'",
        "'2024-03-10T02:30:00Z'",
        "'2024-03-10 02:30:00.000'",
        "'2024-03-10 02:30:00.120+02:00'",
        "'10:00'",
        "'10:00:00'",
        "'{\"a\": 1.10}'",
        "'00000000-0000-0001-0000-00000000000a'",
        "'a' || char(0) || '😀'"
    };

    @Override
    protected Engine engine() {
        return Engine.SQLITE;
    }

    @Override
    protected List<Sample> samples() {
        return Stream.concat(
                        Stream.of(new Sample("TEXT", EmbeddedContract::text)),
                        Stream.of(
                                        "INTEGER",
                                        "NVARCHAR(3)",
                                        "NUMERIC(10,2)",
                                        "DECIMAL",
                                        "REAL",
                                        "BLOB",
                                        "BOOLEAN",
                                        "DATE",
                                        "TIME",
                                        "TIMETZ",
                                        "DATETIME",
                                        "TIMESTAMPTZ",
                                        "UUID",
                                        "JSON",
                                        "STRING",
                                        "/* none */")
                                .map(type -> sample(type, ANY_CELL)))
                .toList();
    }

    @Override
    protected String asText(Sample sample) {
        return "typeof(v), quote(v), hex(v)";
    }

    @Test
    void readsCellsAsTheirDeclaredTypeOrElseAsStored() throws SQLException {
        test.execute(
                "CREATE TABLE t (n INTEGER, price NUMERIC(10,2), at DATETIME, ok BOOLEAN)",
                "INSERT INTO t VALUES (1, 0.99, '2021-01-01 00:00:00', 1), ('x', 2, 1700000000, 2)");

        Rows rows = read("t");

        assertThat(rows.get(0).values())
                .containsExactly(1L, new BigDecimal("0.99"), LocalDateTime.of(2021, 1, 1, 0, 0), true);
        assertThat(rows.get(1).values())
                .containsExactly(
                        new StoredText("x"),
                        new BigDecimal("2.00"),
                        new StoredNumber(1_700_000_000L),
                        new StoredNumber(2L));
        assertThat(Json.write(rows.get(1).values())).isEqualTo("[\"x\",2.00,1700000000,2]");
        assertThatThrownBy(() -> Conversions.convert(rows.value(1, 0), ValueType.LONG))
                .isInstanceOf(BadValueException.class);
    }

    @Test
    void writesTimesThatSqliteUnderstands() throws SQLException {
        test.execute("CREATE TABLE t (at DATETIME)");

        load("t", Rows.of(List.of(Map.of("at", "2024-03-10T02:30"), Map.of("at", Instant.ofEpochMilli(1500)))));

        assertThat(test.query("SELECT at, unixepoch(at) FROM t"))
                .containsExactly("2024-03-10 02:30:00|1710037800", "1970-01-01 00:00:01.500|1");
    }

    @Test
    void refusesWhatWouldBeStoredAsSomethingElse() throws SQLException {
        assertRefused("INTEGER", "abc");
        assertRefused("INTEGER", 1.5);
        assertRefused("NUMERIC(30,10)", new BigDecimal("1234567890.1234567891"));
        assertRefused("REAL", Double.NaN);
        assertRefused("TEXT", "\ud83d");
        assertRefused("STRING", "007");
        assertRefused("DATE", LocalDate.of(10_000, 1, 1));
    }

    @Test
    void createsTextForWideDecimals() throws SQLException {
        TableColumn wide = new TableColumn(
                "v", ValueType.DECIMAL, Types.NUMERIC, "numeric", 30, 10, true, TableColumn.Fill.NOTHING);
        create("t", new Table(new TableName(null, null, "m"), "m", false, List.of(wide), List.of(), List.of()), false);

        load("t", Rows.of(List.of(Map.of("v", new BigDecimal("1234567890.1234567891")))));

        assertThat(column("t", 0)).containsExactly("1234567890.1234567891");
    }

    @Test
    void widensWhatTheCellsExceed() throws SQLException {
        test.execute(
                "CREATE TABLE t (a VARCHAR(2), b NUMERIC(4,2), c INT, d INT, e DATE, f DATETIME, g, h, i VARCHAR(9))",
                "INSERT INTO t VALUES ('abc😀', 12345.5, 1, 1, '2024-01-01', '2024-01-01 10:00:00', 1, 1, 'a'),"
                        + " ('', 0.125, 1.5, 'x', '2024-01-01 10:00', '2024-01-01T10:00:00+02:00', 2, '007', NULL)");

        Table wide = call(connection -> dialect().catalog().widen(connection, table("t")));

        assertThat(wide.columns())
                .extracting(column -> column.type() + " " + column.size() + " " + column.scale())
                .containsExactly(
                        "TEXT 4 -1",
                        "DECIMAL 8 3",
                        "DECIMAL 20 1",
                        "TEXT 0 -1",
                        "DATE_TIME 0 6",
                        "OFFSET_DATE_TIME 0 6",
                        "LONG 0 -1",
                        "TEXT 0 -1",
                        "TEXT 9 -1");
        create("u", wide, true);
        assertThat(table("u").columns()).isEqualTo(table("t").columns());
    }

    @Test
    void describesKeysAndFills() throws SQLException {
        test.execute(
                "CREATE TABLE a (id INTEGER PRIMARY KEY AUTOINCREMENT)",
                "CREATE TABLE t (id INTEGER PRIMARY KEY /* AUTOINCREMENT */, b TEXT DEFAULT 'AUTOINCREMENT',"
                        + " c INT UNIQUE, d INT AS (c + 1))",
                "CREATE UNIQUE INDEX partly ON t (b) WHERE c > 0",
                "CREATE UNIQUE INDEX computed ON t (d, lower(b))");
        Table plain = table("main.T");
        Table counted = table("a");
        LateCommits late = dialect().lateCommits();

        assertThat(plain.columns())
                .extracting(column -> column.fill() + " " + column.nullable())
                .containsExactly("DEFAULT false", "DEFAULT true", "NOTHING true", "COMPUTED true");
        assertThat(plain.uniqueKeys()).containsExactly(List.of("id"), List.of("c"));
        assertThat(counted.columns().get(0).fill()).isEqualTo(TableColumn.Fill.IDENTITY);
        try (Connection connection = test.connect()) {
            assertThat(late.caveats(connection, plain, plain.columns().get(0))).hasSize(1);
            assertThat(late.caveats(connection, counted, counted.columns().get(0)))
                    .isEmpty();
        }
    }

    @Test
    void findsTheRowIdAndEstimatesByIt() throws SQLException {
        test.execute(
                "CREATE TABLE t (RowId TEXT)",
                "INSERT INTO t (oid) VALUES (5), (900), (70000)",
                "CREATE TABLE w (k TEXT PRIMARY KEY) WITHOUT ROWID",
                "CREATE VIEW v AS SELECT * FROM t");
        Scans scans = dialect().scans();
        try (Connection connection = test.connect()) {
            assertThat(scans.rowId(connection, table("t")).map(TableColumn::name))
                    .hasValue("_rowid_");
            assertThat(scans.rowId(connection, table("w"))).isEmpty();
            assertThat(scans.rowId(connection, table("v"))).isEmpty();
            assertThat(dialect().catalog().estimateRows(connection, table("t"))).hasValue(3);
        }
    }
}
