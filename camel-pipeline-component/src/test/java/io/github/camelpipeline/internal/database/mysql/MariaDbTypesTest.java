package io.github.camelpipeline.internal.database.mysql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.camelpipeline.internal.database.TypeContract;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class MariaDbTypesTest extends TypeContract {
    /** A load that falls back to INSERT would pass the contract unnoticed. */
    @Override
    protected void load(String name, Rows rows) throws SQLException {
        String fallbacks = "SHOW GLOBAL STATUS LIKE 'Com_rollback_to_savepoint'";
        List<String> before = test.query(fallbacks);
        super.load(name, rows);
        assertThat(test.query(fallbacks)).isEqualTo(before);
    }

    @Test
    void aNullTimestampFaresInBulkAsInAnInsert() throws SQLException {
        test.execute(
                "CREATE TABLE source (id INT, v TIMESTAMP NULL)",
                "CREATE TABLE t (id INT, v TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP)",
                "INSERT INTO source VALUES " + "(1, NOW()), ".repeat(99) + "(2, NULL)");
        Rows rows = read("source");

        Throwable plain = catchThrowable(() -> test.execute("INSERT INTO t VALUES (2, NULL)"));
        Throwable bulk = catchThrowable(() -> load("t", rows));

        assertThat(bulk != null).as("refused").isEqualTo(plain != null);
        assertThat(test.count("t")).isEqualTo(plain == null ? 101 : 0);
    }

    @Override
    protected Engine engine() {
        return Engine.MARIADB;
    }

    @Override
    protected String asText(Sample sample) {
        return sample.type().equals("FLOAT") ? "v + 0e0" : "HEX(CONCAT(v))";
    }

    @Override
    protected List<Sample> samples() {
        // MySQL refuses zero dates by default, and lacks two of the types.
        test.execute("SET SESSION sql_mode = 'STRICT_TRANS_TABLES'");
        Set<String> missing = test.isMySql() ? Set.of("UUID", "INET6") : Set.of();
        return all().stream().filter(sample -> !missing.contains(sample.type())).toList();
    }

    private static List<Sample> all() {
        Function<Random, String> text = random -> "_utf8mb4 X'"
                + HexFormat.of().formatHex(awkwardText(random, 20).getBytes(StandardCharsets.UTF_8)) + "'";
        Function<Random, String> bytes = oneOf("X''", "X'00'", "X'5C4E'", "X'E2090A'", "X'FFF05C'");
        return List.of(
                new Sample("BOOLEAN", oneOf("0", "1", "2", "-128", "127")),
                new Sample("TINYINT UNSIGNED", oneOf("0", "255")),
                new Sample("SMALLINT", oneOf("-32768", "32767")),
                new Sample("MEDIUMINT ZEROFILL", oneOf("7", "16777215")),
                new Sample("INT", random -> "" + random.nextInt()),
                new Sample("INT UNSIGNED", oneOf("0", "4294967295")),
                new Sample("BIGINT", oneOf("-9223372036854775808", "9223372036854775807")),
                new Sample("BIGINT UNSIGNED", oneOf("0", "18446744073709551615")),
                new Sample("BIT(1)", oneOf("0", "1")),
                new Sample("BIT(12)", oneOf("0", "49", "4095")),
                new Sample("BIT(64)", oneOf("1", "18446744073709551615")),
                new Sample("YEAR", oneOf("0", "1901", "2000", "2155")),
                new Sample("DECIMAL(65,30)", oneOf("0", "-0.000000000000000000000000000001", "9".repeat(35) + ".5")),
                new Sample("FLOAT", oneOf("0.1", "16777215", "1.2345678", "3.4028234e38", "1e-45")),
                new Sample("DOUBLE", random -> "" + random.nextGaussian() * Math.pow(10, random.nextInt(600) - 300)),
                new Sample("CHAR(20)", text),
                new Sample("VARCHAR(20)", text),
                new Sample("VARCHAR(9) CHARACTER SET latin1", oneOf("'é€'", "''", "'a '")),
                new Sample("LONGTEXT", text),
                new Sample("MEDIUMTEXT", oneOf("REPEAT('é\\t', 40000)", "'a\\0b'", "'x'", "'y'")),
                new Sample("ENUM('2','1','', 'é')", oneOf("'1'", "'2'", "''", "'é'")),
                new Sample("SET('a','b')", oneOf("''", "'a,b'", "'b'")),
                new Sample("JSON", oneOf("'{\"a\": \"\\\\n\"}'", "'null'", "'[1.50]'")),
                new Sample(
                        "UUID",
                        oneOf(
                                "UUID()",
                                "'5c090a4e-e2f0-4c5c-8009-0a5c5c0d00f0'",
                                "'00000000-0000-0000-0000-000000000000'")),
                new Sample("INET6", oneOf("'::1'", "'2001:db8::ff'")),
                new Sample("BINARY(3)", bytes),
                new Sample("BLOB", bytes),
                new Sample("POINT", oneOf("POINT(1.5, 2)")),
                new Sample(
                        "DATE", oneOf("'0000-00-00'", "'2024-00-10'", "'0001-01-01'", "'1582-10-10'", "'9999-12-31'")),
                new Sample(
                        "TIME(6)",
                        oneOf("'-838:59:59'", "'-00:00:00.5'", "'24:00:00'", "'100:00:00'", "'23:59:59.000001'")),
                new Sample("DATETIME", oneOf("'0000-00-00 00:00:00'", "'2024-03-10 02:30:00'")),
                new Sample("DATETIME(6)", oneOf("'1000-01-01 00:00:00'", "'9999-12-31 23:59:59.999999'")),
                new Sample("TIMESTAMP(3) NULL", oneOf("0", "FROM_UNIXTIME(1)", "FROM_UNIXTIME(2147483647.123)")));
    }
}
