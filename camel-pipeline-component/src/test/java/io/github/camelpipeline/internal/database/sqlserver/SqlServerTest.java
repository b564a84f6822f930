package io.github.camelpipeline.internal.database.sqlserver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelpipeline.RowException;
import io.github.camelpipeline.contract.DatabaseTestSupport;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.SqlServer;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(SqlServer.class)
class SqlServerTest extends DatabaseTestSupport {
    private static final int BULK = 40;

    SqlServerTest() {
        super(Engine.SQLSERVER);
    }

    private static List<Map<String, Object>> rows(int count, IntFunction<Object> value) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(id -> row("id", id, "v", value.apply(id)))
                .toList();
    }

    private List<RowException> sendSkipping(String options, Object body) throws Exception {
        List<RowException> caught = new ArrayList<>();
        routes(r -> {
            r.onException(RowException.class)
                    .handled(true)
                    .process(e -> caught.add(e.getProperty(Exchange.EXCEPTION_CAUGHT, RowException.class)));
            r.from("direct:in").to(toT(options));
        });
        send("direct:in", body);
        return caught;
    }

    @Test
    void aValueThatTheDriverWouldChangeIsABadRow() throws Exception {
        target.execute(
                "CREATE TABLE t (id int, ti tinyint, si smallint, n numeric(10, 2), m smallmoney, f float, vc varchar(3),"
                        + " nv nvarchar(3), dt datetime, sd smalldatetime, d date, b varbinary(2))");
        List<Object> bad = List.of(
                "ti",
                300,
                "ti",
                -1,
                "si",
                70_000,
                "n",
                "123456789.1",
                "n",
                "99999999.995",
                "m",
                "214748.3648",
                "f",
                Double.NaN,
                "vc",
                "漢",
                "vc",
                "abcd",
                "nv",
                "😀😀",
                "dt",
                "1752-12-31T00:00:00",
                "dt",
                "9999-12-31T23:59:59.999",
                "sd",
                "2079-06-07T00:00:00",
                "d",
                LocalDate.of(10_000, 1, 1),
                "b",
                new byte[3]);
        List<Map<String, Object>> rows = new ArrayList<>();
        for (int place = 0; place < bad.size(); place += 2) {
            rows.add(row("id", -1, bad.get(place), bad.get(place + 1)));
        }
        IntStream.range(0, BULK).forEach(id -> rows.add(row("id", id, "ti", 255, "n", "1.005", "vc", "é€a  ")));

        assertThat(sendSkipping("", rows))
                .extracting(RowException::getColumn)
                .isEqualTo(IntStream.range(0, bad.size() / 2)
                        .mapToObj(place -> bad.get(2 * place))
                        .toList());
        assertThat(target.query("SELECT ti, n, vc FROM t")).hasSize(BULK).containsOnly("255|1.01|é€a");
    }

    @Test
    void refuseRoundingKnowsThisServersTypes() throws Exception {
        target.execute("CREATE TABLE t (m money, v varchar(3), b binary(2), dt datetime, sd smalldatetime)");

        List<RowException> caught = sendSkipping(
                "refuseRounding=true",
                List.of(
                        row("m", "0.00005"),
                        row("v", "abc "),
                        row("b", new byte[1]),
                        row("dt", "2024-01-01T10:15:00.005"),
                        row("sd", "2024-01-01T10:15:20"),
                        row("m", "0.00010", "v", "ab ", "b", new byte[2]),
                        row("dt", "2024-01-01T10:15:00.997", "sd", "2024-01-01T10:15:00")));

        assertThat(caught).extracting(RowException::getColumn).containsExactly("m", "v", "b", "dt", "sd");
        assertThat(target.count("t")).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, BULK})
    void textAndTimesArriveAlikeWhateverTheDriversSettings(int count) throws Exception {
        target.execute("CREATE TABLE t (id int IDENTITY, s nvarchar(40), ts datetime2(7), o datetimeoffset(3))");
        String url = target.url()
                + ";useBulkCopyForBatchInsert=true;sendStringParametersAsUnicode=false;sendTemporalDataTypesAsStringForBulkCopy=false";

        send(
                "pipeline:t?url=RAW(" + url + ")",
                Collections.nCopies(
                        count,
                        row(
                                "s",
                                "AB漢",
                                "ts",
                                Instant.parse("2024-01-01T10:15:00Z"),
                                "o",
                                OffsetDateTime.parse("2024-01-01T10:15:00.05+02:00"))));

        assertThat(target.query("SELECT s, CONVERT(varchar(19), ts, 120), o FROM t"))
                .hasSize(count)
                .containsOnly("AB漢|2024-01-01 10:15:00|2024-01-01 10:15:00.050 +02:00");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "tableLock=true"})
    void foreignKeysAreCheckedAndTriggersFireAndNullStaysNull(String options) throws Exception {
        target.execute(
                "CREATE TABLE p (id int PRIMARY KEY)",
                "INSERT INTO p VALUES (1)",
                "CREATE TABLE audit (id int)",
                "CREATE TABLE t (id int, v int DEFAULT 1 REFERENCES p (id))",
                "CREATE TRIGGER audited ON t AFTER INSERT AS INSERT INTO audit SELECT id FROM inserted");

        List<RowException> caught = sendSkipping(options, rows(BULK, id -> id == 30 ? (Object) 404 : null));

        assertThat(caught).extracting(failure -> failure.getRow().get("id")).containsExactly(30);
        assertThat(target.count("t WHERE v IS NULL")).isEqualTo(BULK - 1);
        assertThat(target.count("audit")).isEqualTo(BULK - 1);
        assertThat(target.count("sys.foreign_keys WHERE is_not_trusted = 1")).isZero();
    }

    @Test
    void aBatchThatMayLockTheTableInsertsOnlyAfterTheEarlierOnesHaveCommitted() throws Exception {
        int batch = 2500;
        createT();
        source.execute("INSERT INTO t (id) SELECT n + 1 FROM (SELECT a.n + 10 * b.n + 100 * c.n + 1000 * d.n AS n FROM "
                + Stream.of("a", "b", "c", "d")
                        .map(alias -> "(VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9)) " + alias + " (n)")
                        .collect(Collectors.joining(", "))
                + ") numbers");
        CountDownLatch thirdBegan = new CountDownLatch(1);
        CountDownLatch thirdWrote = new CountDownLatch(1);
        List<Long> committedBeforeThird = new CopyOnWriteArrayList<>();

        runOnce(r -> r.from(fromT("incrementalColumn=id&connections=3&batchSize=" + batch))
                .routeId("copy")
                .process(exchange -> {
                    if (firstId(exchange) == 2 * batch + 1) {
                        thirdBegan.countDown();
                    } else if (firstId(exchange) == batch + 1) {
                        assertThat(thirdBegan.await(1, TimeUnit.MINUTES)).isTrue();
                        // A third batch that waits for the second never gets that far.
                        thirdWrote.await(1, TimeUnit.SECONDS);
                    }
                })
                .to(toT(""))
                .process(exchange -> {
                    if (firstId(exchange) == 2 * batch + 1) {
                        committedBeforeThird.add(target.count("t WHERE id <= " + 2 * batch));
                        thirdWrote.countDown();
                    }
                }));

        assertThat(committedBeforeThird).containsOnly(2L * batch);
        assertThat(target.count("t")).isEqualTo(4 * batch);
    }

    private static long firstId(Exchange exchange) {
        return ((Number) exchange.getMessage().getBody(Rows.class).value(0, 0)).longValue();
    }

    @Test
    void aCommitFailsAfterTheServerHasRolledBack() throws Exception {
        target.execute("CREATE TABLE t (id int)");
        try (BatchScope scope = BatchScope.enter(null, new Database(target.dataSource()))) {
            Statement statement = scope.connection().createStatement();
            statement.execute("INSERT INTO t VALUES (1)");
            statement.execute("ROLLBACK TRANSACTION");
            statement.execute("INSERT INTO t VALUES (2)");

            assertThatThrownBy(scope::commit).hasMessageContaining("rolled the transaction back");
        }
        assertThat(target.count("t")).isZero();
    }

    @Test
    void aConnectionStringNamesTheDatabase() throws Exception {
        target.execute("CREATE TABLE t (id int, v int)");
        Matcher url = Pattern.compile("//([^:;]+):(\\d+)(.*)").matcher(target.url());
        assumeTrue(url.find() && !url.group(3).contains("{"), "needs a URL with a port and no braces");

        send(
                "pipeline:t?url=RAW(Server=" + url.group(1) + "," + url.group(2)
                        + url.group(3).replace("databaseName", "Database") + ")",
                rows(2, id -> id));

        assertThat(targetIds()).containsExactly(1L, 2L);
    }

    @Test
    void aVarcharKeyIsSoughtByItsIndex() throws Exception {
        source.execute(
                "CREATE TABLE t (id varchar(36) COLLATE SQL_Latin1_General_CP1_CI_AS PRIMARY KEY, done datetime2)",
                "INSERT INTO t (id) SELECT TOP (20000) NEWID() FROM sys.all_columns a, sys.all_columns b",
                "UPDATE TOP (19990) t SET done = SYSDATETIME()");
        target.execute("CREATE TABLE t (id varchar(36))");

        assertThat(copy("flagColumn=done&columns=id")).isEqualTo(10);

        assertThat(source.query("SELECT CAST(p.query_plan AS nvarchar(max)) FROM sys.dm_exec_query_stats s"
                        + " CROSS APPLY sys.dm_exec_sql_text(s.sql_handle) q CROSS APPLY sys.dm_exec_query_plan(s.plan_handle) p"
                        + " WHERE p.dbid = DB_ID() AND q.text LIKE '(@P0%UPDATE%done%'"))
                .isNotEmpty()
                .allMatch(plan -> plan.contains("Index Seek") && !plan.contains("Index Scan"));
    }

    @Test
    void aRowversionCursorWaitsForLowerVersions() throws Exception {
        source.execute(
                "CREATE TABLE t (id bigint PRIMARY KEY, v varchar(20), rv rowversion)",
                "CREATE INDEX by_version ON t (rv)");
        target.execute("CREATE TABLE t (id bigint, v varchar(20))");
        String options = "incrementalColumn=rv&columns=id,v";
        insert(1);
        try (Connection slow = source.connect()) {
            slow.setAutoCommit(false);
            slow.createStatement().execute("INSERT INTO t (id) VALUES (2)");
            insert(3);
            assertThat(copy(options)).isEqualTo(1);
            slow.commit();
        }
        assertThat(copy(options)).isEqualTo(2);
        assertThat(targetIds()).containsExactly(1L, 2L, 3L);
    }

    @Test
    void changeTrackingMirrorsATableOnceTheStatementsThatItNamesHaveRun() throws Exception {
        createT();
        source.execute("CREATE TABLE other (id int PRIMARY KEY)");
        insertRange(1, BULK);
        Routes mirror = r -> r.from(fromT("changeTracking=true&repeatCount=1&batchSize=7"))
                .routeId("copy")
                .to(toT("keyColumns=id"));
        Matcher advice = Pattern.compile("not tracked: run (.*)\\. or set").matcher(failureOf(() -> runOnce(mirror)));
        assertThat(advice.find()).isTrue();
        source.execute(advice.group(1).split("; "));
        source.execute("ALTER TABLE other ENABLE CHANGE_TRACKING");

        assertThat(runOnce(mirror)).isEqualTo(BULK);
        source.execute(
                "DELETE FROM t WHERE id > 2",
                "UPDATE t SET v = 'new' WHERE id = 1",
                "INSERT INTO t VALUES (99, 'x')",
                "INSERT INTO other VALUES (1)",
                "TRUNCATE TABLE other");
        runOnce(mirror);
        assertThat(target.query("SELECT id, v FROM t ORDER BY id")).containsExactly("1|new", "2|v2", "99|x");

        source.execute("TRUNCATE TABLE t");
        assertThat(failureOf(() -> runOnce(mirror))).contains("truncated");
    }
}
