package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelpipeline.PipelineConstants;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.testing.Engine;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Statements that end well without having done their work, and rows that pose as an outage. */
@Tag("counts")
abstract class CountContract extends DatabaseTestSupport {
    private static final String T = "CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(20))";

    private final List<String> refusals = new CopyOnWriteArrayList<>();
    private int routes;

    CountContract(Engine engine) {
        super(engine);
    }

    private Message sendSkippingBadRows(String uri, Object rows) throws Exception {
        String start = "direct:in" + routes++;
        refusals.clear();
        routes(r -> {
            r.onException(RowException.class)
                    .handled(true)
                    .process(exchange -> refusals.add(exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Exception.class)
                            .getMessage()));
            r.from(start).to(uri);
        });
        return send(start, rows);
    }

    private static List<Map<String, Object>> rows(int count, String v) {
        return range(1, count).stream().map(id -> row("id", id, "v", v)).toList();
    }

    private void requireEngine(Engine... engines) {
        assumeTrue(List.of(engines).contains(engine), "other databases have no such thing");
    }

    /** Makes a trigger run some SQL for row 2, and then skip the row. */
    private void skipRowTwo(String event, String instead) {
        String row = event.equals("INSERT") ? "NEW" : "OLD";
        String head =
                "CREATE TRIGGER skip_" + event + " BEFORE " + event + " ON t FOR EACH ROW WHEN (" + row + ".id = 2) ";
        target.execute(
                engine == Engine.SQLITE
                        ? head + "BEGIN " + instead + " SELECT RAISE(IGNORE); END"
                        : "CREATE FUNCTION skip_" + event + "() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN " + instead
                                + " RETURN NULL; END $$; " + head + "EXECUTE FUNCTION skip_" + event + "()");
    }

    @ParameterizedTest
    @CsvSource({"1, upsert, v", "40, upsert, v", "40, upsert&versionColumn=v, v", "1, upsert, none", "40, upsert, none"
    })
    void anUpsertOutlivesADeleteThatCommitsUnderIt(int count, String operation, String column) throws Exception {
        requireEngine(Engine.POSTGRESQL, Engine.MARIADB, Engine.H2);
        target.execute(T);
        write("", rows(count, "a"));
        List<Map<String, Object>> rows = rows(count, "b");
        rows.forEach(row -> row.keySet().retainAll(List.of("id", column)));
        sendUnderADelete(toT("operation=" + operation), rows);
        assertThat(targetIds()).isEqualTo(range(1, count));
    }

    @Test
    void anUpsertOutlivesItAlsoIfTheDriverTellsNoCounts() throws Exception {
        requireEngine(Engine.MARIADB);
        target.execute(T);
        write("", rows(3, "a"));
        sendUnderADelete(
                "pipeline:t?operation=upsert&useTemporaryTable=false&url=RAW(" + target.url() + "&useBulkStmts=true)",
                rows(3, "b"));
        assertThat(target.query("SELECT * FROM t ORDER BY id")).containsExactly("1|b", "2|b", "3|b");
    }

    /** Another session deletes row 1, and commits once the writer waits for it. */
    private void sendUnderADelete(String uri, List<Map<String, Object>> rows) throws Exception {
        String waiters =
                switch (engine) {
                    case POSTGRESQL ->
                        "pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()";
                    case MARIADB ->
                        "information_schema.processlist WHERE db = DATABASE() AND info LIKE '%UPDATE%' AND id <> CONNECTION_ID()";
                    default -> "information_schema.sessions WHERE blocker_id IS NOT NULL";
                };
        try (Connection other = target.connect();
                Statement statement = other.createStatement()) {
            other.setAutoCommit(false);
            statement.execute("DELETE FROM t WHERE id = 1");
            CompletableFuture<Object> upsert = template.asyncRequestBody(uri, rows);
            await().pollInterval(Duration.ofMillis(10)).until(() -> upsert.isDone() || target.count(waiters) > 0);
            other.commit();
            upsert.get();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 40})
    void aRowThatATriggerSkipsIsABadRow(int count) throws Exception {
        requireEngine(Engine.POSTGRESQL, Engine.SQLITE);
        target.execute(T);
        skipRowTwo("INSERT", "");
        sendSkippingBadRows(toT(""), rows(count, "a"));
        assertThat(refusals).singleElement().asString().contains("row 2", "allowSkippedRows");
        target.execute(
                "DROP TRIGGER skip_INSERT" + (engine == Engine.SQLITE ? "" : " ON t"), "INSERT INTO t VALUES (2, 'a')");
        skipRowTwo("UPDATE", "");
        skipRowTwo("DELETE", "");
        sendSkippingBadRows(toT("operation=upsert"), rows(count, "a"));
        assertThat(refusals).as("an update that would change nothing").isEmpty();
        for (String operation : List.of("upsert", "update", "upsert&versionColumn=id", "delete")) {
            sendSkippingBadRows(toT("operation=" + operation), rows(count, "b"));
            assertThat(refusals).as(operation).singleElement().asString().contains("row 2");
        }
        assertThat(target.query("SELECT * FROM t")).containsExactly("2|a");
    }

    @Test
    void aRowThatATriggerPutsElsewhereCostsOneWarning() throws Exception {
        requireEngine(Engine.POSTGRESQL, Engine.SQLITE);
        target.execute(T, "CREATE TABLE elsewhere (id BIGINT)");
        skipRowTwo("INSERT", "INSERT INTO elsewhere VALUES (NEW.id);");
        write("", rows(3, "a"));
        write("", row("id", 2));
        assertThat(target.count("elsewhere")).isEqualTo(2);
        assertThat(log.text()).containsOnlyOnce("counts fewer rows");
    }

    @Test
    void aTableThatIgnoresRowsNeedsAnOption() throws Exception {
        requireEngine(Engine.POSTGRESQL, Engine.SQLITE);
        target.execute(
                engine == Engine.SQLITE
                        ? T.replace("KEY", "KEY ON CONFLICT IGNORE")
                        : T
                                + "; CREATE RULE once AS ON INSERT TO t WHERE NEW.id = 1 AND NEW.v = 'b' DO INSTEAD NOTHING");
        write("", rows(1, "a"));
        assertThat(failureOf(() -> write("", rows(3, "b")))).contains("allowskippedrows=true");
        assertThat(write("allowSkippedRows=true", rows(3, "b")).getHeader(PipelineConstants.INSERTED))
                .isEqualTo(2);
    }

    @Test
    void warnsOfATableThatReplacesRows() throws Exception {
        requireEngine(Engine.SQLITE);
        target.execute(T.replace("KEY", "KEY on conflict /* the last one wins */ replace"));
        write("allowSkippedRows=true", rows(1, "a"));
        assertThat(log.text()).doesNotContain("ON CONFLICT REPLACE");

        write("", rows(1, "b"));

        assertThat(log.text()).containsOnlyOnce("ON CONFLICT REPLACE");
    }

    @Test
    void aRowThatAPolicyRefusesIsABadRow() throws Exception {
        assumeFalse(Boolean.getBoolean("pipeline.test.pgbouncer"), "The pooler logs everyone in as the superuser");
        requireEngine(Engine.POSTGRESQL);
        String user = "writer_" + Long.toHexString(System.nanoTime());
        target.execute(
                T,
                "CREATE ROLE " + user + " LOGIN",
                "GRANT ALL ON t TO " + user,
                "INSERT INTO t VALUES (1, 'a')",
                "ALTER TABLE t ENABLE ROW LEVEL SECURITY",
                "CREATE POLICY reads ON t FOR SELECT USING (true)",
                "CREATE POLICY inserts ON t FOR INSERT WITH CHECK (id <> 2)");
        sendSkippingBadRows(
                "pipeline:t?operation=upsert&url=RAW(" + target.url().replace("user=postgres", "user=" + user) + ")",
                rows(3, "b"));
        assertThat(refusals).hasSize(2);
        assertThat(target.query("SELECT * FROM t ORDER BY id")).containsExactly("1|a", "3|b");
    }

    @ParameterizedTest
    @ValueSource(strings = {"42501", "53100", "U0001", "57014", "28000"})
    void aTriggerRefusesARowWithAnyState(String state) throws Exception {
        requireEngine(Engine.POSTGRESQL, Engine.MARIADB);
        target.execute(
                T,
                engine == Engine.MARIADB
                        ? "CREATE TRIGGER veto BEFORE INSERT ON t FOR EACH ROW IF NEW.id = 2 THEN SIGNAL SQLSTATE '"
                                + state + "' SET MYSQL_ERRNO = 30001, MESSAGE_TEXT = 'no'; END IF"
                        : "CREATE FUNCTION veto() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'no' USING ERRCODE = '"
                                + state
                                + "'; END $$; CREATE TRIGGER veto BEFORE INSERT ON t FOR EACH ROW WHEN (NEW.id = 2) EXECUTE FUNCTION veto()");
        sendSkippingBadRows(toT(""), rows(3, "a"));
        assertThat(targetIds()).containsExactly(1L, 3L);
    }

    @Test
    void aValueThatTheDatabaseCannotWorkOnIsABadRow() throws Exception {
        requireEngine(Engine.POSTGRESQL, Engine.MARIADB, Engine.SQLITE);
        String bad = engine == Engine.POSTGRESQL ? "[".repeat(100_000) + "]".repeat(100_000) : "\uD83D\uDE00";
        target.execute(
                switch (engine) {
                    case POSTGRESQL -> "CREATE TABLE t (id BIGINT, v JSONB PRIMARY KEY)";
                    case MARIADB -> "CREATE TABLE t (id BIGINT, v VARCHAR(9) CHARACTER SET latin1 PRIMARY KEY)";
                    default -> "CREATE TABLE t (id BIGINT, v TEXT PRIMARY KEY CHECK (json_type(v) = 'array'))";
                });
        sendSkippingBadRows(toT("operation=upsert"), List.of(row("id", 1, "v", "[1]"), row("id", 2, "v", bad)));
        assertThat(refusals).hasSize(1);
        assertThat(targetIds()).containsExactly(1L);
    }

    @Test
    void aRowThatNoPacketHoldsLandsOrIsABadRow() throws Exception {
        requireEngine(Engine.MARIADB);
        target.execute("CREATE TABLE t (id BIGINT PRIMARY KEY, v LONGTEXT)");
        int packet =
                Integer.parseInt(target.query("SELECT @@max_allowed_packet").get(0));
        List<Map<String, Object>> rows =
                List.of(row("id", 1, "v", "a"), row("id", 2, "v", "x".repeat(packet + 1)), row("id", 3, "v", "c"));
        sendSkippingBadRows(toT(""), rows);
        assertThat(target.count("t") + refusals.size()).isEqualTo(3);
        target.execute("DELETE FROM t", "INSERT INTO t VALUES (1, ''), (2, ''), (3, '')");
        sendSkippingBadRows(toT("operation=upsert"), rows);
        assertThat(refusals).singleElement().asString().contains("max_allowed_packet");
        assertThat(target.query("SELECT * FROM t")).containsExactly("1|a", "2|", "3|c");

        routes(r -> {
            r.onException(RowException.class).handled(true).to("pipeline-dead-letter:large?dataSource=#target");
            r.from("direct:letters").to(toT("operation=upsert"));
        });
        send("direct:letters", rows);
        assertThat(target.query("SELECT COUNT(DISTINCT id) FROM pipeline_dead_letter"))
                .containsExactly("1");
    }
}
