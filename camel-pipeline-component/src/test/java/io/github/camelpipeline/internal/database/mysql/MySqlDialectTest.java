package io.github.camelpipeline.internal.database.mysql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.Dialect;
import io.github.camelpipeline.internal.database.LateCommits.Writers;
import io.github.camelpipeline.internal.database.Scans;
import io.github.camelpipeline.internal.database.Statements;
import io.github.camelpipeline.internal.database.Values;
import io.github.camelpipeline.internal.database.connection.BorrowedConnection;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.connection.Dialects;
import io.github.camelpipeline.internal.database.connection.Pools;
import io.github.camelpipeline.internal.database.schema.Table;
import io.github.camelpipeline.internal.database.schema.TableColumn;
import io.github.camelpipeline.internal.database.schema.TableName;
import io.github.camelpipeline.internal.value.error.BadValueException;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.RowsBuilder;
import io.github.camelpipeline.rows.ValueType;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.TestDatabase;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class MySqlDialectTest {
    private final TestDatabase test = Engine.MARIADB.create();
    private Connection connection;
    private Dialect dialect;

    @AfterEach
    void close() throws SQLException {
        if (connection != null) {
            connection.close();
        }
        test.close();
    }

    @ParameterizedTest
    @EnumSource
    void loadsInBulkWhateverTheSessionAndLeavesItAsFound(Driver driver) throws SQLException {
        connect(
                driver,
                "&jdbcCompliantTruncation=false&allowLoadLocalInfile=true&sessionVariables=sql_mode=NO_BACKSLASH_ESCAPES");
        test.execute(
                "CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, s TEXT, d DECIMAL(5,1), ts TIMESTAMP(6) NULL)");
        Statements.execute(connection, "SET time_zone = '+05:30'");
        load("t", 100, id -> List.of(id + 1, "\\N\t😀", "1.26", "2024-01-01T00:00:00.5Z"));

        assertThat(test.query("SELECT MIN(id), COUNT(*), s, d, UNIX_TIMESTAMP(ts) FROM t GROUP BY s, d, ts"))
                .containsExactly("1|100|\\N\t😀|1.3|1704067200.500000");
        assertThat(Statements.texts(connection, "SELECT CONCAT_WS(' ', @@sql_mode, @@sql_notes + 0, @@time_zone)"))
                .containsExactly("NO_BACKSLASH_ESCAPES 1 +05:30");
        assertThat(List.of(executed("load"), executed("insert"))).containsExactly("1", "0");
    }

    @ParameterizedTest
    @EnumSource
    void insertsWhenLocalInfileIsOffAndReadsTheSameBack(Driver driver) throws SQLException {
        connect(driver, "&allowLocalInfile=false");
        test.execute("CREATE TABLE t (b BOOLEAN, f FLOAT, y YEAR, x BIT(9), d DATE, t TIME, u "
                + (test.isMySql() ? "CHAR(36)" : "UUID") + ", ts TIMESTAMP NULL, zero TIMESTAMP NULL)");
        Statements.execute(connection, "SET time_zone = '-08:00', sql_mode = 'STRICT_TRANS_TABLES'");
        UUID uuid = UUID.fromString("123e4567-e89b-42d3-a456-426614174000");
        List<Object> row = List.of(
                7,
                1.2345678f,
                0,
                300L,
                "0000-00-00",
                "-25:00:00",
                test.isMySql() ? uuid.toString() : uuid,
                OffsetDateTime.parse("2024-11-03T09:30Z"),
                "0000-00-00 00:00:00");
        load("t", 50, id -> row);

        Values values = dialect.values();
        for (int place = 0; place < row.size(); place++) {
            TableColumn column = table("t").columns().get(place);
            try (PreparedStatement select = connection.prepareStatement("SELECT " + values.select(column, column.name())
                    + " FROM t WHERE " + column.name() + " = " + values.placeholder(column))) {
                values.bind(select, 1, column, row.get(place));
                assertThat(Statements.all(
                                select, result -> values.getter(column).get(result, 1)))
                        .hasSize(50)
                        .containsOnly(row.get(place));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"0,a,1,1062", "70,toolong,1,1406", "70,no,1,4025", "70,a,2,1452", "70,a,,1048", "70,漢,1,1366"})
    void aBadRowGivesItsTrueErrorInALaxSession(int id, String text, Integer parent, int error) throws SQLException {
        connect(Driver.MARIADB, "");
        test.execute(
                "CREATE TABLE p (id INT PRIMARY KEY)",
                "INSERT INTO p VALUES (1)",
                "CREATE TABLE t (id INT PRIMARY KEY, s VARCHAR(3) CHARACTER SET latin1 CHECK (s <> 'no'),"
                        + " p INT NOT NULL, FOREIGN KEY (p) REFERENCES p (id))");
        Statements.execute(connection, "SET sql_mode = '', max_error_count = 0");
        int expected = error == 4025 && test.isMySql() ? 3819 : error;

        assertThatThrownBy(
                        () -> load("t", 100, row -> row == 70 ? Arrays.asList(id, text, parent) : List.of(row, "a", 1)))
                .isInstanceOfSatisfying(
                        SQLException.class, e -> assertThat(e.getErrorCode()).isEqualTo(expected));
        assertThat(test.count("t")).isZero();
    }

    @Test
    void idZeroStaysZero() throws SQLException {
        connect(Driver.MARIADB, "");
        test.execute("CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, b BLOB)");
        load("t", 100, row -> List.of(row * 10, new byte[1]));

        assertThat(test.query("SELECT MIN(id), COUNT(*) FROM t")).containsExactly("0|100");
    }

    @Test
    void refusesARequiredColumnLeftOutAndAnEngineWithoutRollback() throws SQLException {
        connect(Driver.MARIADB, "");
        test.execute(
                "CREATE TABLE t (id INT, required INT NOT NULL)",
                "CREATE TABLE a (id INT) ENGINE=" + (test.isMySql() ? "MyISAM" : "Aria"));

        assertThatThrownBy(() -> load("t", 100, List::of)).hasMessageContaining("required");
        assertThatThrownBy(() -> load("a", 1, List::of))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining("InnoDB");
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 100})
    void aBlockedLoadTimesOut(int rows) throws SQLException {
        connect(Driver.MARIADB, "");
        test.execute("CREATE TABLE t (id INT PRIMARY KEY)");
        try (Connection other = begin("INSERT INTO t VALUES (1)")) {
            assertThatThrownBy(() -> load("t", rows, 1, List::of))
                    .hasMessageContaining(test.isMySql() ? "interrupted" : "max_statement_time");
            other.rollback();
        }
    }

    @Test
    void keepsBothPassesOfARepeatedHourApart() throws SQLException {
        connect(Driver.MARIADB, "");
        test.execute(
                "CREATE TABLE t (ts TIMESTAMP NULL)",
                "REPLACE INTO mysql.time_zone VALUES (9000, 'N')",
                "REPLACE INTO mysql.time_zone_name VALUES ('Test/Summer', 9000)",
                "REPLACE INTO mysql.time_zone_transition_type VALUES (9000, 0, 0, 0, 'W'), (9000, 1, 3600, 1, 'S')",
                "REPLACE INTO mysql.time_zone_transition VALUES (9000, 1711846800, 1), (9000, 1729990800, 0)");
        Statements.execute(connection, "SET time_zone = 'Test/Summer'");
        load("t", 2, row -> List.of(Instant.ofEpochSecond(1729989000L + row * 3600L)));

        assertThat(test.query("SELECT UNIX_TIMESTAMP(ts) FROM t")).containsExactly("1729989000", "1729992600");
    }

    @Test
    void refusesValuesThatWouldChange() throws SQLException {
        connect(Driver.MARIADB, "");
        test.execute("CREATE TABLE t (a DOUBLE, b TEXT, c DECIMAL(65,30), d YEAR, e TIMESTAMP, f DATE)");
        List<Object> bad = List.of(Double.NaN, "a\ud800", new BigDecimal("1e-31"), 24, Instant.EPOCH, "2023-02-29");
        for (int place = 0; place < bad.size(); place++) {
            UnaryOperator<Object> converter =
                    dialect.values().converter(table("t").columns().get(place));
            Object value = bad.get(place);
            assertThatThrownBy(() -> converter.apply(value)).isInstanceOf(BadValueException.class);
        }
    }

    @ParameterizedTest
    @EnumSource
    void streamsAndAbandonsAnEndlessResultInAPoolOfOurOwn(Driver driver) throws SQLException {
        createNumbers();
        try (Pools pools = new Pools()) {
            Database database = pools.database(url(driver), null, null);
            Scans scans = database.dialect().scans();
            try (BorrowedConnection lease = database.begin();
                    PreparedStatement select =
                            lease.connection().prepareStatement("SELECT a.n FROM numbers a, numbers b")) {
                scans.prepareStream(select, 100);
                assertThat(select.executeQuery().next()).isTrue();
                scans.abandon(select);
            }
            List<String> mode = database.call(next -> Statements.texts(next, "SELECT @@sql_mode"));
            assertThat(mode.get(0)).contains("STRICT_ALL_TABLES", "NO_AUTO_VALUE_ON_ZERO");
        }
    }

    @ParameterizedTest
    @CsvSource({"MARIADB,t,false", "MARIADB,v,true", "CONNECTOR_J,t,false"})
    void seesAnOpenInsertNoDeleteAndAnUpdateOnlyWhereTheCursorMayRepeat(Driver driver, String name, boolean mayRepeat)
            throws SQLException {
        connect(driver, "");
        createNumbers();
        test.execute(
                "CREATE TABLE t (id BIGINT PRIMARY KEY, n INT)",
                "CREATE VIEW v AS SELECT * FROM t",
                "INSERT INTO t SELECT n, 0 FROM numbers WHERE n <= 65000 AND n <> 45000");
        try (Connection deleter = begin("DELETE FROM t WHERE id = 45002");
                Connection updater = begin("UPDATE t SET n = 1 WHERE id = 5");
                Connection inserter = begin("INSERT INTO t VALUES (45000, 0)")) {
            Writers writers = watch(name, null, 65_000);
            assertThat(writers.stillOpen(connection)).isPresent();
            inserter.commit();
            assertThat(writers.stillOpen(connection).isPresent()).isEqualTo(mayRepeat);
            updater.rollback();
            assertThat(writers.stillOpen(connection)).isEmpty();
            assertThat(connection.getTransactionIsolation()).isEqualTo(Connection.TRANSACTION_REPEATABLE_READ);
            deleter.rollback();
        }
    }

    @Test
    void seesAnInsertThatReservedIdsAndWaitsForALock() throws Exception {
        connect(Driver.MARIADB, "");
        test.execute("CREATE TABLE t (id BIGINT AUTO_INCREMENT PRIMARY KEY, u INT UNIQUE)");
        try (Connection blocker = begin("INSERT INTO t VALUES (-1, 1)")) {
            CompletableFuture<Void> stalled =
                    CompletableFuture.runAsync(() -> test.execute("INSERT INTO t (u) VALUES (1), (2), (3)"));
            await().until(() -> !test.query(
                            "SHOW STATUS WHERE Variable_name = 'Innodb_row_lock_current_waits'" + " AND Value > 0")
                    .isEmpty());
            test.execute("INSERT INTO t (u) VALUES (9)");
            Writers writers = watch("t", 0L, 4);
            assertThat(writers.stillOpen(connection)).isPresent();
            blocker.rollback();
            stalled.get();
            assertThat(writers.stillOpen(connection)).isEmpty();
        }
    }

    @Test
    void eightBusyWritersLoseNothing() throws Exception {
        connect(Driver.MARIADB, "");
        test.execute("CREATE TABLE t (id BIGINT AUTO_INCREMENT PRIMARY KEY)");
        ExecutorService threads = Executors.newFixedThreadPool(8);
        List<Future<Void>> writing = IntStream.range(0, 8)
                .mapToObj(seed -> threads.submit(() -> write(seed)))
                .toList();
        threads.shutdown();
        List<String> read = new ArrayList<>();
        long position = 0;
        for (boolean last = false; !last; ) {
            last = threads.isTerminated();
            long highest = Long.parseLong(
                    test.query("SELECT COALESCE(MAX(id), 0) FROM t").get(0));
            Thread.sleep(dialect.lateCommits().settleDelay().toMillis());
            Writers writers = watch("t", position, highest);
            await().until(() -> writers.stillOpen(connection).isEmpty());
            read.addAll(
                    test.query("SELECT id FROM t WHERE id > " + position + " AND id <= " + highest + " ORDER BY id"));
            position = highest;
        }
        for (Future<Void> writer : writing) {
            writer.get();
        }
        assertThat(read).hasSize(8 * 30 * 2).isEqualTo(test.query("SELECT id FROM t ORDER BY id"));
    }

    @Test
    void createsAWideTableWhoseTextKeysStayDistinct() throws SQLException {
        connect(Driver.MARIADB, "");
        List<TableColumn> columns = new ArrayList<>(List.of(TableColumn.of("k", ValueType.TEXT, 0, false)));
        Arrays.stream(ValueType.values())
                .filter(type -> type != ValueType.OTHER)
                .forEach(type -> columns.add(TableColumn.of(type.name(), type, 0, true)));
        IntStream.range(0, 100)
                .forEach(n -> columns.add(TableColumn.of("c" + n, ValueType.TEXT, n < 70 ? 60 : 4000, true)));
        List<String> key = List.of("k");
        Table model = new Table(
                new TableName(null, null, "m"),
                "m",
                false,
                columns,
                key,
                List.of(key, List.of("TEXT", "BINARY", "UUID", "c99")));
        test.execute(dialect.definitions().createTable(connection, "t", model, false));
        load("t", 4, row -> List.of(List.of("a", "A", "a ", "á").get(row)));

        assertThat(test.count("t")).isEqualTo(4);
    }

    @ParameterizedTest
    @EnumSource
    void theSameProductKeepsItsTypes(Driver driver) throws SQLException {
        connect(driver, "");
        test.execute("CREATE TABLE t (k VARCHAR(2000) CHARACTER SET latin1 PRIMARY KEY, a INT UNSIGNED UNIQUE,"
                + " e ENUM('x','it''s'), j JSON, ts TIMESTAMP(3) NULL, l LONGTEXT)");
        test.execute(dialect.definitions().createTable(connection, "copy", table("t"), true));

        Table copy = table(connection.getCatalog() + ".COPY");
        assertThat(copy.columns()).isEqualTo(table("t").columns());
        assertThat(copy.uniqueKeys()).containsExactly(List.of("k"), List.of("a"));
        assertThat(copy.require("j", "").type()).isEqualTo(ValueType.JSON);
        assertThat(copy.require("l", "").size()).isZero();
        assertThat(dialect.catalog().estimateRows(connection, copy)).hasValue(0);
    }

    private void createNumbers() {
        test.execute(
                "CREATE TABLE d (n INT)",
                "INSERT INTO d VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9)",
                "CREATE TABLE numbers SELECT 1 + CONCAT(a.n, b.n, c.n, e.n, f.n) AS n FROM d a, d b, d c, d e, d f");
    }

    private Void write(int seed) throws Exception {
        Random random = new Random(seed);
        for (int round = 0; round < 30; round++) {
            try (Connection writer = begin("INSERT INTO t VALUES (), ()")) {
                Thread.sleep(random.nextInt(25) == 0 ? 900 : random.nextInt(20));
                writer.commit();
            }
        }
        return null;
    }

    private Writers watch(String name, Long after, long upTo) throws SQLException {
        return dialect.lateCommits()
                .watch(connection, table(name), table(name).columns().get(0), after, upTo);
    }

    private Connection begin(String... statements) throws SQLException {
        Connection other = test.connect();
        other.setAutoCommit(false);
        for (String sql : statements) {
            Statements.execute(other, sql);
        }
        return other;
    }

    private String url(Driver driver) {
        return driver == Driver.MARIADB ? test.url() : test.url().replace("jdbc:mariadb:", "jdbc:mysql:");
    }

    private void connect(Driver driver, String options) throws SQLException {
        connection = DriverManager.getConnection(url(driver) + options);
        dialect = Dialects.of(connection);
    }

    private Table table(String name) throws SQLException {
        return dialect.catalog().require(connection, name);
    }

    private String executed(String command) throws SQLException {
        return Statements.query(connection, "SHOW SESSION STATUS LIKE 'Com_" + command + "'", row -> row.getString(2))
                .get(0);
    }

    private void load(String name, int count, IntFunction<List<Object>> row) throws SQLException {
        load(name, count, 60, row);
    }

    /** Loads the table's first columns, as many as a row has values. */
    private void load(String name, int count, int timeoutSeconds, IntFunction<List<Object>> row) throws SQLException {
        List<TableColumn> columns =
                table(name).columns().subList(0, row.apply(0).size());
        RowsBuilder rows =
                Rows.builder(columns.stream().map(TableColumn::asColumn).toList());
        for (int index = 0; index < count; index++) {
            Object[] values = row.apply(index).toArray();
            Arrays.setAll(
                    values,
                    place -> values[place] == null
                            ? null
                            : dialect.values().converter(columns.get(place)).apply(values[place]));
            rows.add(values);
        }
        connection.setAutoCommit(false);
        dialect.loader(connection, table(name)).insert(connection, columns, rows.build(), timeoutSeconds);
        connection.commit();
    }
}
