package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelpipeline.PipelineConstants;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.testing.Engine;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.camel.Message;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Updates, deletes and upserts. Tests that take a number of extra rows run both row by row and through a stage. */
@Tag("changes")
abstract class ChangeContract extends DatabaseTestSupport {
    private static final long SEED = Long.getLong("pipeline.test.seed", 20_240_229);

    ChangeContract(Engine engine) {
        super(engine);
    }

    private void createKeyed(String more) {
        target.execute(
                "CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(9) DEFAULT 'none', n INTEGER" + more + ")");
    }

    /** Rows with ids from 1000 that are in the table already, with the same fields as the first of those given. */
    @SafeVarargs
    private List<Map<String, Object>> padded(int extra, Map<String, Object>... given) {
        List<Map<String, Object>> rows = new ArrayList<>();
        for (int id = 1000; id < 1000 + extra; id++) {
            target.execute(
                    "DELETE FROM t WHERE id = " + id, "INSERT INTO t (id, v, n) VALUES (" + id + ", 'p" + id + "', 0)");
            Map<String, Object> row = row("id", id, "v", "p" + id, "n", 1);
            row.keySet().retainAll(given[0].keySet());
            rows.add(row);
        }
        for (Map<String, Object> row : given) {
            rows.add(row);
        }
        return rows;
    }

    private List<String> stored() {
        return target.query("SELECT id, v, n FROM t WHERE id < 1000 ORDER BY id");
    }

    private static List<Object> counts(Message message) {
        return Stream.of(PipelineConstants.INSERTED, PipelineConstants.UPDATED, PipelineConstants.DELETED)
                .map(message::getHeader)
                .toList();
    }

    private static Rows changes(String kinds, List<Map<String, Object>> rows) {
        return Rows.of(rows)
                .withKinds(kinds.chars()
                        .mapToObj(kind -> RowKind.values()["IUD".indexOf(kind)])
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 40})
    void eachOperationDoesItsWorkAndCountsIt(int extra) throws Exception {
        createKeyed("");
        target.execute("INSERT INTO t VALUES (1, 'a', 1), (2, 'b', 2)");

        assertThat(counts(write(
                        "operation=upsert",
                        padded(extra, row("id", "2", "v", "B"), row("id", 3, "v", "c"), row("id", 4, "n", 4)))))
                .containsExactly(2, extra + 1, 0);
        assertThat(stored()).containsExactly("1|a|1", "2|B|2", "3|c|<null>", "4|none|4");

        assertThat(counts(write("operation=update", padded(extra, row("id", 1, "n", null), row("id", 9, "n", 9)))))
                .containsExactly(0, extra + 1, 0);
        assertThat(counts(write(
                        "operation=delete",
                        padded(extra, row("id", 2, "n", "not a number"), row("id", 9, "other", 1)))))
                .containsExactly(0, 0, extra + 1);
        assertThat(stored()).containsExactly("1|a|<null>", "3|c|<null>", "4|none|4");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 40})
    void updateColumnsLimitWhatChangesButNotWhatIsInserted(int extra) throws Exception {
        createKeyed("");
        target.execute("INSERT INTO t VALUES (1, 'a', 1)");

        write(
                "operation=upsert&updateColumns=n",
                padded(
                        extra,
                        row("id", 1, "v", "x", "n", 5),
                        row("id", 2, "v", "first", "n", 1),
                        row("id", 2, "v", "second", "n", 2)));

        assertThat(stored()).containsExactly("1|a|5", "2|first|2");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 40})
    void anOlderVersionChangesNothing(int extra) throws Exception {
        createKeyed("");
        target.execute("INSERT INTO t VALUES (1, 'five', 5), (2, 'five', 5), (3, 'five', 5), (4, 'null', NULL)");

        write(
                "operation=upsert&versionColumn=n",
                padded(
                        extra,
                        row("id", 1, "v", "four", "n", 4),
                        row("id", 2, "v", "seven", "n", 7),
                        row("id", 2, "v", "six", "n", 6),
                        row("id", 4, "v", "one", "n", 1)));
        write("operation=delete&versionColumn=n", padded(extra, row("id", 1, "n", 4), row("id", 3, "n", 5)));

        assertThat(stored()).containsExactly("1|five|5", "2|seven|7", "4|one|1");
        assertThat(failureOf(() -> write("operation=upsert&versionColumn=n", row("id", 1, "v", "x"))))
                .contains("no value for this versioncolumn");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 40})
    void aBatchThatIsValidInOrderDoesNotBreakASecondUniqueIndex(int extra) throws Exception {
        createKeyed(", UNIQUE (v)");
        target.execute("INSERT INTO t VALUES (1, 'a', 0), (2, 'b', 0)");

        write(
                "operation=upsert",
                padded(extra, row("id", 1, "v", "spare"), row("id", 2, "v", "a"), row("id", 1, "v", "b")));
        assertThat(stored()).containsExactly("1|b|0", "2|a|0");

        write(
                "",
                changes(
                        "U".repeat(extra) + "DDUIID",
                        padded(
                                extra,
                                row("id", 1, "v", null),
                                row("id", 2),
                                row("id", 2, "v", "b"),
                                row("id", 3, "v", "a"),
                                row("id", 9, "v", "x"),
                                row("id", 9))));
        assertThat(stored()).containsExactly("2|b|<null>", "3|a|<null>");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 40})
    void aBadRowCostsOneRowAndLeavesTheOneBeforeIt(int extra) throws Exception {
        createKeyed(" CHECK (n <> 13)");
        target.execute("INSERT INTO t VALUES (1, 'a', 1)");
        routes(r -> {
            r.onException(RowException.class).handled(true).to("mock:dead");
            r.from("direct:in").to(toT("operation=upsert"));
        });

        Message result = send(
                "direct:in",
                padded(
                        extra,
                        row("id", 1, "n", 2),
                        row("id", 1, "n", 13),
                        row("id", null, "n", 3),
                        row("id", 2, "n", 13),
                        row("id", 3, "n", 3)));

        assertThat(result.getHeader(PipelineConstants.REJECTED)).isEqualTo(3);
        assertThat(stored()).containsExactly("1|a|2", "3|none|3");
    }

    @Test
    void aRowMendedByARetryDoesNotOverwriteALaterOne() throws Exception {
        createKeyed(" CHECK (n <> 13)");
        routes(r -> {
            r.onException(RowException.class)
                    .maximumRedeliveries(1)
                    .redeliveryDelay(0)
                    .onRedelivery(exchange -> exchange.getMessage().setBody(row("id", 1, "v", "old", "n", 12)));
            r.from("direct:in").to(toT("operation=upsert"));
        });

        send("direct:in", List.of(row("id", 1, "v", "old", "n", 13), row("id", 1, "v", "new")));

        assertThat(stored()).containsExactly("1|new|12");
    }

    @Test
    void keysThatTheDatabaseTakesAsEqualApplyInOrder() throws Exception {
        assumeTrue(engine != Engine.POSTGRESQL && engine != Engine.HSQLDB, "these have no such collation built in");
        String type = engine == Engine.H2
                ? "VARCHAR_IGNORECASE(9)"
                : engine == Engine.SQLITE ? "TEXT COLLATE NOCASE" : "VARCHAR(9)";
        target.execute("CREATE TABLE t (code " + type + " NOT NULL, n INTEGER)");
        List<Map<String, Object>> rows = new ArrayList<>(
                range(1, 40).stream().map(n -> row("code", "k" + n, "n", 0)).toList());
        rows.addAll(List.of(row("code", "K1", "n", 7), row("code", "K2")));

        write("keyColumns=code", changes("I".repeat(41) + "D", rows));

        assertThat(target.query("SELECT code, n FROM t WHERE n > 0 OR code = 'k2'"))
                .containsExactly("k1|7");
        assertThat(target.count("t")).isEqualTo(39);
    }

    @Test
    void aDeleteDoesNotOvertakeTheUpdateThatSavesAChildFromItsCascade() throws Exception {
        target.execute(
                "CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(9), n BIGINT, FOREIGN KEY (n) REFERENCES t (id) ON DELETE CASCADE)",
                "INSERT INTO t VALUES (1, 'boss', NULL)",
                "INSERT INTO t VALUES (2, 'child', 1)");

        write("", changes("UD", List.of(row("id", 2, "n", null), row("id", 1))));

        assertThat(stored()).containsExactly("2|child|<null>");
    }

    @Test
    void withoutAnyKeyTheStartIsRefused() {
        createT();
        assertThat(failureOf(() -> routes(r -> r.from("direct:in").to(toT("operation=upsert")))))
                .contains("no primary key", "set keycolumns");
    }

    @Test
    void writersOnTheSameKeysBothFinish() throws Exception {
        createKeyed("");
        routes(r -> {
            r.errorHandler(r.deadLetterChannel("mock:dead"));
            r.from("direct:in").to(toT("operation=upsert"));
        });
        List<CompletableFuture<Void>> writers = Stream.of(1, -1)
                .map(direction -> CompletableFuture.runAsync(
                        () -> {
                            for (int turn = 0; turn < 4; turn++) {
                                template.sendBody(
                                        "direct:in",
                                        range(1, 250L * (turn + 1)).stream()
                                                .sorted(Comparator.comparing(id -> id * direction))
                                                .map(id -> row("id", id, "n", direction))
                                                .toList());
                            }
                        },
                        task -> new Thread(task).start()))
                .toList();

        writers.forEach(CompletableFuture::join);

        assertThat(targetIds()).isEqualTo(range(1, 1000));
        assertThat(getMockEndpoint("mock:dead").getReceivedCounter()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"BIGINT", "VARCHAR(9)"})
    void anySequenceInAnyBatchingLeavesWhatAMapDoes(String keyType) throws Exception {
        target.execute(
                "CREATE TABLE t (id " + keyType
                        + " NOT NULL, part INTEGER NOT NULL, v VARCHAR(9) DEFAULT 'none', u INTEGER, PRIMARY KEY (id, part))",
                // SQL Server's unique index would allow only one NULL.
                "CREATE UNIQUE INDEX t_u ON t (u)" + (engine == Engine.SQLSERVER ? " WHERE u IS NOT NULL" : ""));
        Random random = new Random(SEED + keyType.length());
        Map<String, Map<String, Object>> model = new HashMap<>();
        for (int batch = 0; batch < 25; batch++) {
            List<Map<String, Object>> rows = new ArrayList<>();
            StringBuilder kinds = new StringBuilder();
            int size = 1 + random.nextInt(random.nextBoolean() ? 10 : 300);
            while (rows.size() < size) {
                Map<String, Object> row = row("id", random.nextInt(60), "part", random.nextInt(3));
                String key = row.get("id") + "|" + row.get("part");
                char kind = "IIUUD".charAt(random.nextInt(5));
                if (random.nextInt(4) > 0) {
                    row.put("v", random.nextInt(9) == 0 ? null : "v" + random.nextInt(99));
                }
                int unique = random.nextInt(batch % 2 == 0 ? 200 : 1_000_000);
                if (random.nextBoolean()
                        && model.values().stream().noneMatch(other -> Objects.equals(other.get("u"), unique))) {
                    row.put("u", unique);
                }
                if (kind == 'D') {
                    model.remove(key);
                } else {
                    model.computeIfAbsent(key, unused -> row("v", "none")).putAll(row);
                }
                rows.add(row);
                kinds.append(kind);
            }

            write("batchSize=" + (batch % 3 == 0 ? 50 : 5000), changes(kinds.toString(), rows));

            assertThat(target.query("SELECT id, part, v, u FROM t"))
                    .as("batch %d with seed %d", batch, SEED)
                    .containsExactlyInAnyOrderElementsOf(model.entrySet().stream()
                            .map(entry -> entry.getKey() + "|"
                                    + Objects.toString(entry.getValue().get("v"), "<null>") + "|"
                                    + Objects.toString(entry.getValue().get("u"), "<null>"))
                            .toList());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 40})
    void textIsConvertedToWhateverTypeTheColumnHas(int count) throws Exception {
        String mood =
                switch (engine) {
                    case POSTGRESQL -> "mood";
                    case MARIADB, H2 -> "ENUM('sad', 'glad')";
                    default -> "VARCHAR(9)";
                };
        if (engine == Engine.POSTGRESQL) {
            target.execute("CREATE TYPE mood AS ENUM ('sad', 'glad')");
        }
        String json = engine == Engine.POSTGRESQL
                ? "JSONB"
                : engine == Engine.HSQLDB || engine == Engine.SQLSERVER ? "VARCHAR(99)" : "JSON";
        String uuid = engine == Engine.SQLSERVER ? "UNIQUEIDENTIFIER" : target.isMySql() ? "CHAR(36)" : "UUID";
        target.execute("CREATE TABLE t (id " + uuid + " NOT NULL PRIMARY KEY, j " + json + ", m " + mood
                + ", d DATE, n DECIMAL(5, 2))");

        for (String m : List.of("sad", "glad")) {
            write(
                    "operation=upsert",
                    range(1, count).stream()
                            .map(n -> row(
                                    "id",
                                    "6ba7b810-9dad-41d1-80b4-0000000000" + (10 + n),
                                    "j",
                                    "[\"" + m + "\"]",
                                    "m",
                                    m,
                                    "d",
                                    "2024-02-29",
                                    "n",
                                    "1.25"))
                            .toList());
        }

        assertThat(target.query("SELECT j, m, d, n FROM t"))
                .hasSize(count)
                .containsOnly("[\"glad\"]|glad|2024-02-29|1.25");
    }
}
