package io.github.camelpipeline.internal.database.h2;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.internal.database.EmbeddedContract;
import io.github.camelpipeline.internal.database.LateCommits;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class H2DialectTest extends EmbeddedContract {
    @Override
    protected Engine engine() {
        return Engine.H2;
    }

    @Override
    protected List<Sample> samples() {
        return standardSamples(
                sample("JSON", "JSON '{\"a\":[1.10,null]}'", "JSON '\"text\"'", "JSON 'null'"),
                sample("ENUM('b', 'a ARRAY')", "'b'", "'a ARRAY'"),
                sample("DECFLOAT", "1E+400", "0.000123", "'NaN'", "'-Infinity'"),
                sample("FLOAT(10)", "0.1"),
                sample("VARCHAR_IGNORECASE(5)", "'aB'"),
                sample("JAVA_OBJECT", "X'0102'"),
                sample("GEOMETRY", "'SRID=4326;POINT (1.5 2)'"),
                sample("JSON ARRAY", "ARRAY[JSON '{\"a\":1}', NULL]"),
                sample("NUMERIC(5, 2) ARRAY[3]", "ARRAY[1.25]", "ARRAY[]"),
                sample("TIMESTAMP(9) ARRAY ARRAY", "ARRAY[ARRAY[TIMESTAMP '2024-03-10 02:30:00.000000001'], NULL]"));
    }

    @Override
    protected String asText(Sample sample) {
        return sample.type().equals("JAVA_OBJECT") ? "RAWTOHEX(CAST(v AS VARBINARY))" : "v";
    }

    @Test
    void refusesWhatATypeCannotHold() throws SQLException {
        assertRefused("TINYINT", 128);
        assertRefused("SMALLINT", "-32769");
        assertRefused("DECFLOAT(3)", "1.234");
        assertRefused("INTEGER ARRAY", List.of(1.5));
        assertRefused("NUMERIC(5, 1) ARRAY", "[1.25]");
        assertRefused("INTEGER ARRAY", "{1,2}");
        assertRefused("ROW(a VARCHAR)", "ROW ('a')");
    }

    @Test
    void createsTheSameTypesAgain() throws SQLException {
        test.execute("CREATE TABLE t (a ENUM('x', 'y'), b NUMERIC(5, 2) ARRAY[3], c INTERVAL DAY(5), d VARCHAR, e CLOB,"
                + " f NUMERIC(7, 3), g TIMESTAMP(2), h DECFLOAT(9), i VARCHAR(4))");

        create("u", table("t"), true);

        assertThat(table("u").columns()).isEqualTo(table("t").columns());
        assertThat(table("u").columns()).extracting(TableColumn::size).containsExactly(1, 0, 0, 0, 0, 7, 0, 0, 4);
        assertThat(table("u").require("g", "test").scale()).isEqualTo(2);
    }

    @Test
    void takesGivenIdsAndMovesTheCounterOnlyForward() throws SQLException {
        test.execute("CREATE TABLE t (id BIGINT GENERATED ALWAYS AS IDENTITY (INCREMENT BY 10), v INT)");
        Table table = table("t");
        load("t", Rows.of(List.of(Map.of("id", 45))));

        try (Connection connection = test.connect()) {
            dialect().identities().advance(connection, table, table.columns().get(0), 45);
            dialect().identities().advance(connection, table, table.columns().get(0), 3);
        }
        test.execute("INSERT INTO t (v) VALUES (1)");

        assertThat(column("t", 0)).containsExactly(45L, 51L);
        assertThat(call(connection -> dialect().catalog().estimateRows(connection, table))
                        .getAsLong())
                .isEqualTo(2);
    }

    @Test
    void leavesTheTimeoutAndTheTransactionAsTheyWere() throws SQLException {
        test.execute("CREATE TABLE t (id INT)");
        Table table = table("t");
        try (Connection connection = test.connect();
                Statement other = connection.createStatement()) {
            other.setQueryTimeout(7);
            connection.setAutoCommit(false);

            dialect()
                    .loader(connection, table)
                    .insert(connection, table.columns(), Rows.of(List.of(Map.of("id", 1))), 60);

            assertThat(other.getQueryTimeout()).isEqualTo(7);
            connection.rollback();
        }
        assertThat(test.count("t")).isZero();
    }

    @ParameterizedTest
    @CsvSource({"t, true", "t, false", "v, true"})
    void showsAnOrdinaryUserTheOpenTransactionInAGap(String name, boolean commit) throws SQLException {
        test.execute(
                "CREATE TABLE t (id BIGINT PRIMARY KEY)",
                "CREATE VIEW v AS SELECT * FROM t",
                "INSERT INTO t SELECT x FROM SYSTEM_RANGE(1, 12000) WHERE x <> 11000",
                "CREATE USER reader PASSWORD ''",
                "GRANT SELECT ON t, v TO reader");
        try (Connection writer = test.connect();
                Statement write = writer.createStatement();
                Connection reader = DriverManager.getConnection(test.url().replaceAll(";.*", ""), "reader", "")) {
            Table table = dialect().catalog().require(reader, name);
            TableColumn id = table.columns().get(0);
            writer.setAutoCommit(false);
            write.execute("INSERT INTO t VALUES (11000); DELETE FROM t WHERE id = 11001");
            LateCommits late = dialect().lateCommits();

            LateCommits.Writers writers = late.watch(reader, table, id, null, 12000L);

            assertThat(writers.stillOpen(reader)).isPresent();
            assertThat(writers.stillOpen(reader)).isPresent();
            assertThat(late.watch(reader, table, id, 11000L, 12000L).stillOpen(reader))
                    .isEmpty();
            write.execute(commit ? "COMMIT" : "ROLLBACK");
            assertThat(writers.stillOpen(reader)).isEmpty();
            assertThat(reader.getTransactionIsolation()).isEqualTo(Connection.TRANSACTION_READ_COMMITTED);
        }
    }

    @Test
    void pagesThroughAReadOnlyDatabase(@TempDir Path folder) throws SQLException {
        String url = "jdbc:h2:" + folder.resolve("db");
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE t AS SELECT x FROM SYSTEM_RANGE(1, 5)");
        }
        try (Connection connection = DriverManager.getConnection(url + ";ACCESS_MODE_DATA=r");
                Statement statement = connection.createStatement()) {
            Table table = dialect().catalog().require(connection, "t");
            String id = dialect()
                    .catalog()
                    .quote(dialect()
                            .scans()
                            .rowId(connection, table)
                            .orElseThrow()
                            .name());

            ResultSet found = statement.executeQuery(
                    dialect().scans().limit("SELECT x FROM t WHERE " + id + " > 3 ORDER BY " + id, 1));

            assertThat(found.next()).isTrue();
            assertThat(found.getInt(1)).isEqualTo(4);
            assertThat(found.next()).isFalse();
        }
    }
}
