package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.zaxxer.hikari.HikariDataSource;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.database.connection.DatabaseTables;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.PgBouncer;
import io.github.camelpipeline.testing.TestDatabase;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No setting of a session changes a value or an order, and a borrowed session goes back as it came. */
class SessionSettingsTest extends CrossProductSupport {
    private static final String BERLIN = "SET time_zone = 'Pipeline/Berlin'";
    private static final String SECONDS = "SELECT UNIX_TIMESTAMP(s), v FROM t ORDER BY s";
    /** 2024-10-27 01:00 UTC, when Berlin's clocks went back. */
    private static final long AUTUMN = 1_729_990_800;

    private final List<HikariDataSource> pools = new ArrayList<>();

    @AfterEach
    void closePools() {
        pools.forEach(HikariDataSource::close);
    }

    /** A user's own pool, whose sessions run a statement first. */
    private HikariDataSource pool(String bean, String url, String setUp) {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(url);
        pool.setMinimumIdle(0);
        pool.setConnectionInitSql(setUp);
        pools.add(pool);
        bind(bean, pool);
        return pool;
    }

    /** A row every ten minutes through the night, in sessions whose zone has summer time. */
    private void autumnNight() {
        between(Engine.MARIADB, Engine.MARIADB);
        source.execute(
                "INSERT IGNORE INTO mysql.time_zone VALUES (9001, 'N')",
                "INSERT IGNORE INTO mysql.time_zone_name VALUES ('Pipeline/Berlin', 9001)",
                "INSERT IGNORE INTO mysql.time_zone_transition_type VALUES (9001, 0, 3600, 0, 'CET'), (9001, 1, 7200, 1, 'CEST')",
                "INSERT IGNORE INTO mysql.time_zone_transition VALUES (9001, 1711846800, 1), (9001, " + AUTUMN
                        + ", 0)");
        String table = "CREATE TABLE t (s TIMESTAMP NOT NULL DEFAULT '2000-01-01' PRIMARY KEY, v INT, done DATETIME)";
        target.execute(table);
        source.execute(
                table,
                "SET time_zone = '+00:00'",
                IntStream.range(-15, 15)
                        .mapToObj(step -> "(FROM_UNIXTIME(" + (AUTUMN + 600 * step) + "), " + step + ")")
                        .collect(Collectors.joining(", ", "INSERT INTO t (s, v) VALUES ", "")));
        pool("source", source.url(), BERLIN);
        pool("target", target.url(), BERLIN);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "batchSize=4",
                "batchSize=4&incrementalColumn=s&settleDelay=0s",
                "batchSize=4&flagColumn=done&repeatCount=1"
            })
    void readsBothPassesOfTheRepeatedHour(String options) throws Exception {
        autumnNight();

        copy(options);

        assertThat(target.query(SECONDS)).hasSize(30).isEqualTo(source.query(SECONDS));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 30})
    void upsertsTellThePassesOfTheRepeatedHourApart(int batchSize) throws Exception {
        autumnNight();
        for (int run = 0; run < 2; run++) {
            source.execute("UPDATE t SET v = v + 100");

            runOnce(r -> r.from(fromT("batchSize=" + batchSize)).routeId("copy").to(toT("operation=upsert")));

            assertThat(target.query(SECONDS)).isEqualTo(source.query(SECONDS));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sql_select_limit = 2",
                "sql_mode = 'PAD_CHAR_TO_FULL_LENGTH,EMPTY_STRING_IS_NULL'",
                "sql_mode = 'ORACLE,NO_BACKSLASH_ESCAPES,TRADITIONAL'",
                "character_set_connection = latin1",
                "max_sort_length = 64"
            })
    void mariaDbSettingsChangeNothing(String setting) throws Exception {
        between(Engine.MARIADB, Engine.MARIADB);
        assumeTrue(!source.isMySql(), "MySQL lacks these modes");
        String table = "CREATE TABLE t (k TEXT NOT NULL, c CHAR(5), d DATE, s TIMESTAMP NULL)";
        target.execute(table);
        source.execute(
                table,
                "INSERT INTO t VALUES ('', 'a', '2024-01-01', '2024-01-01'), ('€😀\\\\', '', NULL, NULL)",
                "INSERT INTO t (k) SELECT CONCAT(REPEAT('x', 2000), 9 - seq) FROM seq_1_to_5");
        HikariDataSource reading = pool("source", source.url(), "SET " + setting);
        pool("target", target.url(), "SET " + setting);
        String settings = "SELECT CONCAT_WS(' ', @@sql_select_limit, @@sql_mode, @@character_set_results,"
                + " @@collation_connection, @@max_sort_length, @@net_write_timeout)";
        String before = ask(reading, settings);
        String rows = "SELECT HEX(k), HEX(c), d, s FROM t";

        for (String options : List.of("", "keyColumns=k&batchSize=1")) {
            target.execute("DELETE FROM t");
            copy(options);
            assertThat(target.query(rows)).containsExactlyInAnyOrderElementsOf(source.query(rows));
        }
        assertThat(ask(reading, settings)).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void postgresSettingsChangeNothing(boolean pooler) throws Exception {
        between(Engine.POSTGRESQL, Engine.POSTGRESQL);
        String table = "CREATE TABLE t (id int PRIMARY KEY, i interval, f float8, p point, a text[], x xml)";
        target.execute(table);
        source.execute(
                table,
                "INSERT INTO t VALUES (1, '-1 day -2 hours', 0.1::float8 + 0.2, point(1 / 3.0, 1), '{NULL,a}', 'a<b/>')");
        set(source, "IntervalStyle = sql_standard", "extra_float_digits = -3");
        set(target, "array_nulls = off", "xmloption = document");
        String flags = "&prepareThreshold=0";
        HikariDataSource reading =
                pool("source", (pooler ? PgBouncer.before(source.url()) : source.url()) + flags, "SELECT 1");
        HikariDataSource writing =
                pool("target", (pooler ? PgBouncer.before(target.url()) : target.url()) + flags, "SELECT 1");

        for (String operation : List.of("insert", "upsert")) {
            runOnce(r -> r.from(fromT("")).routeId("copy").to(toT("operation=" + operation)));

            assertThat(target.query("SELECT i::text, f = 0.1::float8 + 0.2, p[0] = 1 / 3.0::float8, a[1], x FROM t"))
                    .containsExactly("-1 days -02:00:00|t|t|<null>|a<b/>");
        }
        assertThat(ask(reading, "SHOW IntervalStyle")).isEqualTo("sql_standard");
        assertThat(ask(writing, "SHOW array_nulls")).isEqualTo("off");
    }

    @Test
    void aCreatedTimestampIsNotStampedOnUpdate() throws Exception {
        between(Engine.MARIADB, Engine.MARIADB);
        source.execute("CREATE TABLE t (s TIMESTAMP(3) NOT NULL PRIMARY KEY, v INT)");
        Database created = new Database(pool("target", target.url(), "SET explicit_defaults_for_timestamp = 0"));

        new DatabaseTables(created)
                .create("t", new DatabaseTables(new Database(source.dataSource())).require("t"), true);

        target.execute("INSERT INTO t VALUES ('2024-01-01', 1)", "UPDATE t SET v = 2");
        assertThat(target.query("SELECT v FROM t WHERE s = '2024-01-01'")).containsExactly("2");
    }

    @Test
    void h2sOracleModeMakesNoNullOfEmptyText() {
        target.execute("CREATE TABLE t (v VARCHAR(5))", "SET MODE Oracle");

        assertThat(failureOf(() -> write("", row("v", "")))).contains("mode=oracle");
    }

    private static void set(TestDatabase database, String... settings) {
        String name = database.query("SELECT current_database()").get(0);
        for (String setting : settings) {
            database.execute("ALTER DATABASE " + name + " SET " + setting);
        }
    }

    private static String ask(HikariDataSource pool, String sql) throws SQLException {
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            result.next();
            return result.getString(1);
        }
    }
}
