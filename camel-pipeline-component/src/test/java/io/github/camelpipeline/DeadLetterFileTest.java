package io.github.camelpipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelpipeline.contract.DatabaseTestSupport;
import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.deadletter.DeadLetterFile;
import io.github.camelpipeline.rows.Row;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import io.github.camelpipeline.rows.ValueType;
import io.github.camelpipeline.testing.Engine;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeadLetterFileTest extends DatabaseTestSupport {
    DeadLetterFileTest() {
        super(Engine.H2);
    }

    private Path file() {
        return folder.resolve("dead/letters.jsonl");
    }

    private String store() {
        return "pipeline-dead-letter:orders?file=" + file();
    }

    private List<DeadLetter> waiting() {
        return new DeadLetterFile(file()).pending("orders", "0", 100);
    }

    @BeforeEach
    void createRoute() throws Exception {
        target.execute("CREATE TABLE t (id BIGINT, v VARCHAR(3))", "CREATE TABLE wide (id BIGINT, v VARCHAR(30))");
        routes(r -> {
            r.errorHandler(r.deadLetterChannel(store()).maximumRedeliveries(1).redeliveryDelay(0));
            r.from("direct:in")
                    .routeId("in")
                    .to("pipeline:wide?dataSource=#target")
                    .id("keep")
                    .process(exchange -> {
                        Rows rows = exchange.getMessage().getBody(Rows.class);
                        exchange.getMessage()
                                .setBody(rows.mapColumn(1, ValueType.TEXT, row -> rows.value(row, 1) + "!"));
                    })
                    .to(toT(""))
                    .id("write");
            r.from("direct:whole").to(toT("errorScope=batch"));
        });
    }

    private void replay(String options) throws Exception {
        runOnce(r -> {
            r.onException(RowException.class).handled(true).to(store());
            r.from(store() + options).routeId("copy").to(toT(""));
        });
    }

    @Test
    void aLetterKeepsWhatIsNeededToUnderstandItAndNoSecret() {
        template.sendBodyAndHeaders(
                "direct:in",
                row("id", 1, "v", "abc"),
                Map.of(
                        "partner",
                        "acme",
                        "Authorization",
                        "hunter2",
                        "x-api-key",
                        "hunter2",
                        "db",
                        "jdbc:x://h/d?password=hunter2"));

        DeadLetter letter = waiting().get(0);

        assertThat(letter.row()).isEqualTo(row("id", 1, "v", "abc!"));
        assertThat(letter.row().origin().values()).isEqualTo(row("id", 1, "v", "abc"));
        assertThat(letter.fault().column()).isEqualTo("V");
        assertThat(letter.fault().reason()).contains("too long");
        assertThat(List.of(letter.routeId(), letter.step(), letter.target()))
                .containsExactly("in", "write", "PUBLIC.T");
        assertThat(letter.stepsPassed()).contains("keep").doesNotContain("write");
        assertThat(letter.attempts()).hasSize(2);
        assertThat(letter.headers()).containsEntry("partner", "acme");
        assertThat(letter.node()).isNotEmpty();
        assertThat(letter.readAt()).isBeforeOrEqualTo(letter.failedAt());
        assertThat(file()).content().doesNotContain("hunter2");
    }

    @Test
    void aReplayTakesLandedLettersOutOfTheFileAndKeepsTheOthersOnce() throws Exception {
        send("direct:in", List.of(row("id", 1, "v", "abc"), row("id", 2, "v", "abcdef"), row("id", 3, "v", "abcxyz")));
        Files.writeString(
                file(),
                "\uFEFF"
                        + Files.readString(file())
                                .replace("abcxyz!", "new")
                                .replace("\n", "\r\n")
                                .strip());

        replay("");
        assertThat(target.query("SELECT * FROM t")).containsExactly("3|new");
        replay("&asRead=true");

        assertThat(target.query("SELECT * FROM t ORDER BY id")).containsExactly("1|abc", "3|new");
        assertThat(Files.readAllLines(file())).hasSize(1);
        assertThat(waiting().get(0).attempts()).hasSize(4);
    }

    @Test
    void aReplayIsNotHeldToTheRejectRatioAndNoHandlerCanDropItsBatch() throws Exception {
        for (int half = 0; half < 2; half++) {
            send(
                    "direct:in",
                    range(1, 60).stream()
                            .map(id -> row("id", id, "v", id == 1 ? "abc" : "abcdef"))
                            .toList());
        }

        assertThat(failureOf(() -> runOnce(r -> {
                    r.onException(RowException.class).handled(true).to("mock:skip");
                    r.from(store()).routeId("copy").to(toT("errorScope=batch"));
                })))
                .contains("bad row");
        replay("&asRead=true");

        assertThat(targetIds()).containsExactly(1L, 1L);
        assertThat(Files.readAllLines(file())).hasSize(118);
    }

    @Test
    void aLineThatACrashCutShortIsDroppedButADamagedOneIsReported() throws Exception {
        send("direct:in", row("id", 1, "v", "abc"));
        String line = Files.readString(file());
        for (int cut : new int[] {3, 11, 40, line.indexOf("null") + 2, line.length() - 2}) {
            Files.writeString(file(), line + line.substring(0, cut));
            send("direct:in", row("id", 2, "v", "abc"));
            assertThat(waiting()).hasSize(2);
        }

        Files.writeString(file(), line + "oops\n");
        assertThatThrownBy(this::waiting).hasMessageContaining("line 2 of " + file());
    }

    @ParameterizedTest
    @ValueSource(strings = {"direct:in", "direct:whole"})
    void aFileThatCannotBeWrittenFailsTheExchange(String start) throws Exception {
        Files.createDirectories(file());

        assertThat(failureOf(() -> send(start, List.of(row("id", 1, "v", "a"), row("id", 2, "v", "abcd")))))
                .contains("cannot keep dead letters in");
        assertThat(targetIds()).isEmpty();
    }

    @Test
    void aLetterKeepsItsReadersPartition() throws Exception {
        source.execute(
                "CREATE TABLE t (id BIGINT PRIMARY KEY, v VARCHAR(20))",
                "INSERT INTO t VALUES (2, 'ok'), (5, 'too long')");

        runOnce(r -> {
            r.onException(RowException.class).handled(true).to(store());
            r.from(fromT("partitions=3")).routeId("copy").to(toT(""));
        });

        assertThat(waiting()).extracting(DeadLetter::partition).containsExactly("2");
        assertThat(targetIds()).containsExactly(2L);
    }

    @Test
    void aStoreMustBeNamed() {
        assertThat(failureOf(() -> send("pipeline-dead-letter:orders", row("id", 1))))
                .contains("set datasource or url for a table, or file");
    }

    @Test
    void aLetterOfFormatOneOpens() throws Exception {
        Files.createDirectories(file().getParent());
        Files.writeString(
                file(),
                """
                {"format":1,"id":"019b0000-0000-7000-8000-000000000001","name":"orders","row":{"id":7,"v":"1.50"},\
                "rowTypes":{"id":"LONG","v":"DECIMAL"},"kind":"UPDATE","error":{"type":"T","message":"m","reason":"r",\
                "column":"v","sqlState":null},"origin":{"source":"s","line":3,"key":{"id":7},"keyTypes":{"id":"LONG"}},\
                "route":"r","step":"s","target":"t","stepsPassed":[],"attempts":[{"at":"2026-01-01T00:00:00Z","message":"m"}],\
                "headers":{},"node":"n","partition":"","readAt":"2026-01-01T00:00:00Z","failedAt":"2026-01-01T00:00:00Z"}
                """);

        Row row = waiting().get(0).row();

        assertThat(row).isEqualTo(row("id", 7L, "v", new BigDecimal("1.50")));
        assertThat(row.kind()).isEqualTo(RowKind.UPDATE);
        assertThat(row.origin()).hasToString("row id=7 of s");
    }
}
