package io.github.camelpipeline.internal.database.postgresql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.RowsBuilder;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CopyLoaderTest extends PostgresFixture {
    private void insert(String name, int timeout, Object... values) throws SQLException {
        Table table = table(name);
        TableColumn column = table.require("v", "the test");
        RowsBuilder rows = Rows.builder(List.of(column.asColumn()));
        for (Object value : values) {
            rows.add(dialect.values().converter(column).apply(value));
        }
        connection.setAutoCommit(false);
        dialect.loader(connection, table).insert(connection, List.of(column), rows.build(), timeout);
    }

    private List<String> stored(String table) throws SQLException {
        connection.commit();
        return test.query("SELECT v::text FROM " + table);
    }

    @Test
    void copiesValuesLargerThanAPieceAndLeavesTheTimeoutAlone() throws SQLException {
        test.execute("CREATE TABLE t (v text, how text DEFAULT current_query())");
        run(connection, "SET statement_timeout = '5min'");
        insert("t", 60, "a", "é".repeat(100_000), "b");
        assertThat(Statements.texts(connection, "SHOW statement_timeout")).containsExactly("5min");
        assertThat(stored("t")).containsExactly("a", "é".repeat(100_000), "b");
        assertThat(test.query("SELECT how FROM t")).allMatch(how -> how.contains("FORMAT binary"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"t", "seen"})
    void roundsBelowAMicrosecond(String target) throws SQLException {
        test.execute("CREATE TABLE t (v timestamp)", "CREATE VIEW seen AS TABLE t");
        insert(target, 0, "1969-12-31T23:59:59.9999995", "2024-01-01T00:00:00.000001499");
        assertThat(stored("t")).containsExactly("1970-01-01 00:00:00", "2024-01-01 00:00:00.000001");
    }

    @Test
    void cancelsACopyThatOutlastsItsTimeout() throws SQLException {
        test.execute("CREATE TABLE t (v int CHECK (pg_sleep(v) IS NOT NULL))");
        assertThatThrownBy(() -> insert("t", 1, 600)).hasFieldOrPropertyWithValue("SQLState", "57014");
        connection.rollback();
        insert("t", 60, 0);
        assertThat(stored("t")).containsExactly("0");
    }

    @Test
    void goesOnAfterAFailure() throws SQLException {
        test.execute("CREATE TABLE t (v bigint GENERATED ALWAYS AS IDENTITY CHECK (v <> 3))");
        assertThatThrownBy(
                        () -> insert("t", 60, IntStream.range(0, 50_000).boxed().toArray()))
                .hasFieldOrPropertyWithValue("SQLState", "23514");
        connection.rollback();
        insert("t", 60, 7);
        assertThat(stored("t")).containsExactly("7");
    }

    @ParameterizedTest
    @ValueSource(strings = {"LOCK t", "INSERT INTO t VALUES (1)"})
    void timesOutBehindALock(String blocking) throws SQLException {
        test.execute("CREATE TABLE t (v int PRIMARY KEY)");
        try (Connection other = test.connect()) {
            run(other, "BEGIN; " + blocking);
            assertThatThrownBy(() -> insert("t", 1, 1)).hasFieldOrPropertyWithValue("SQLState", "57014");
        }
        connection.rollback();
        insert("t", 0, 2);
        assertThat(stored("t")).containsExactly("2");
    }

    @Test
    void followsRulesAndRowSecurity() throws SQLException {
        test.execute(
                "CREATE TABLE t (v int GENERATED ALWAYS AS IDENTITY)",
                "CREATE TABLE ruled (v int)",
                "CREATE TABLE log (v int)",
                "CREATE RULE r AS ON INSERT TO ruled DO ALSO INSERT INTO log VALUES (new.v)",
                "ALTER TABLE t ENABLE ROW LEVEL SECURITY",
                "CREATE POLICY p ON t USING (v > 0)",
                "GRANT INSERT ON t, ruled TO PUBLIC");
        dropPrivileges();
        insert("ruled", 0, 1);
        insert("t", 0, 5);
        assertThat(stored("log")).containsExactly("1");
        assertThat(stored("t")).containsExactly("5");
    }

    @Test
    void takesListsAndArrays() throws SQLException {
        test.execute("CREATE TABLE t (v text[])");
        insert("t", 0, Arrays.asList("a\"\\", null, "NULL"), new int[][] {{1}, {2}}, "{x}");
        assertThat(stored("t")).containsExactly("{\"a\\\"\\\\\",NULL,\"NULL\"}", "{{1},{2}}", "{x}");
    }

    @Test
    void refusesWhatATypeCannotHold() throws SQLException {
        test.execute("CREATE TABLE t (a text, b jsonb, c smallint, d date, e timestamp, f numeric, g timetz)");
        List<Object> bad = List.of(
                "a\0b",
                "\"\ud83d\"",
                32_768,
                LocalDate.of(-4713, 11, 23),
                "+294276-12-31T23:59:59.9999999",
                "1e131072",
                "10:00+17:00");
        List<TableColumn> columns = table("t").columns();
        for (int place = 0; place < bad.size(); place++) {
            UnaryOperator<Object> converter = dialect.values().converter(columns.get(place));
            Object value = bad.get(place);
            assertThatThrownBy(() -> assertThat(converter.apply(value)).isNull())
                    .isInstanceOf(BadValueException.class);
        }
    }
}
