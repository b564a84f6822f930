package io.github.camelpipeline.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.PipelineEvent;
import io.github.camelpipeline.RowException;
import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.database.connection.Database;
import io.github.camelpipeline.internal.deadletter.DeadLetterTable;
import io.github.camelpipeline.internal.transaction.BatchScope;
import io.github.camelpipeline.rows.Row;
import io.github.camelpipeline.testing.Engine;
import io.github.camelpipeline.testing.Events;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("dead-letters")
abstract class DeadLetterContract extends DatabaseTestSupport {
    private static final String STORE = "pipeline-dead-letter:orders?dataSource=#target";

    DeadLetterContract(Engine engine) {
        super(engine);
    }

    @BeforeEach
    void createTables() {
        source.execute("CREATE TABLE t (id BIGINT NOT NULL PRIMARY KEY, v VARCHAR(20))");
        target.execute(
                "CREATE TABLE allowed (id BIGINT NOT NULL PRIMARY KEY)",
                "INSERT INTO allowed VALUES (1), (3), (5)",
                "CREATE TABLE t (id BIGINT, v VARCHAR(20), FOREIGN KEY (id) REFERENCES allowed (id))");
        insertRange(1, 5);
    }

    private Routes from(String uri, String store) {
        return r -> {
            r.onException(RowException.class).handled(true).to(store);
            r.from(uri).routeId("copy").to(toT("")).id("write");
        };
    }

    private List<DeadLetter> waiting() throws SQLException {
        return DeadLetterTable.open(new Database(target.dataSource()), DeadLetterTable.DEFAULT_NAME, 0)
                .pending("orders", "0", 100);
    }

    @Test
    void aReplayLandsWhatItCanAndKeepsTheRestOnceWithItsNewAttempt() throws Exception {
        runOnce(from(fromT("incrementalColumn=id&batchSize=3"), STORE));
        List<DeadLetter> first = waiting();
        assertThat(first).extracting(letter -> letter.row().get(stored("id"))).containsExactly(2L, 4L);
        target.execute("INSERT INTO allowed VALUES (2)");

        runOnce(from(STORE, STORE));
        runOnce(from(STORE + "&batchSize=1", "mock:skip"));

        assertThat(targetIds()).containsExactly(1L, 2L, 3L, 5L);
        assertThat(waiting()).singleElement().satisfies(letter -> {
            assertThat(letter.id()).isEqualTo(first.get(1).id());
            assertThat(letter.attempts()).hasSize(3);
            assertThat(letter.readAt()).isEqualTo(first.get(1).readAt());
            assertThat(letter.row().origin().key()).containsEntry(stored("id"), 4L);
        });
    }

    @Test
    void aReplayWhoseCommitIsNotAnsweredTriesEachLetterOnce() throws Exception {
        runOnce(from(fromT(""), STORE));
        target.execute("INSERT INTO allowed VALUES (2)");
        AtomicBoolean first = new AtomicBoolean(true);

        runOnce(r -> {
            r.onException(RowException.class).handled(true).to(STORE);
            r.from(STORE + "&outageDelay=10ms").routeId("copy").to(toT("")).process(exchange -> {
                for (Object property : exchange.getAllProperties().values()) {
                    if (property instanceof BatchScope scope && first.getAndSet(false)) {
                        scope.beforeCommit(() -> {
                            scope.connection().commit();
                            throw new SQLException("No answer", "08006");
                        });
                    }
                }
            });
        });

        assertThat(first).isFalse();
        assertThat(targetIds()).containsExactly(1L, 2L, 3L, 5L);
        assertThat(waiting()).singleElement().satisfies(letter -> assertThat(letter.attempts())
                .hasSize(2));
    }

    @Test
    void deadLettersAndReplaysRollBackWithTheirBatch() throws Exception {
        Function<String, Routes> failing = uri -> r -> {
            r.onException(RowException.class).handled(true).to(STORE);
            r.from(uri).routeId("copy").to(toT("")).throwException(new IllegalStateException("later"));
        };
        assertThat(failureOf(() -> runOnce(failing.apply(fromT(""))))).contains("later");
        assertThat(waiting()).isEmpty();

        runOnce(from(fromT(""), STORE));
        target.execute("INSERT INTO allowed VALUES (2), (4)");
        assertThat(failureOf(() -> runOnce(failing.apply(STORE)))).contains("later");

        assertThat(waiting()).hasSize(2);
        assertThat(targetIds()).containsExactly(1L, 3L, 5L);
    }

    @Test
    void anyValueCanBeStored() throws Exception {
        Map<String, Object> odd = row(
                "id",
                2L,
                "v",
                "a\0b\ud800😀" + "x".repeat(17_000_000),
                "bytes",
                new byte[] {0, -1},
                "price",
                new BigDecimal("1.500"),
                "big",
                Long.MAX_VALUE,
                "at",
                OffsetDateTime.parse("2024-01-01T00:00:00.000000001+05:30"),
                "nan",
                Double.NaN,
                "nothing",
                null,
                "nested",
                Map.of("a", List.of(1)),
                "uuid",
                new UUID(1, 2));
        routes(r -> r.from("direct:aside").to(STORE));

        send("direct:aside", odd);

        Row kept = waiting().get(0).row();
        assertThat(kept.keySet()).containsExactlyElementsOf(odd.keySet());
        odd.forEach((name, value) ->
                assertThat(Objects.deepEquals(kept.get(name), value)).as(name).isTrue());
    }

    @Test
    void fieldsMapOntoATableOfTheUsersOwn() throws Exception {
        target.execute("CREATE TABLE failures (order_id BIGINT, step VARCHAR(20), payload VARCHAR(99), failed "
                + engine.dateTime() + " NOT NULL)");

        runOnce(
                from(
                        fromT(""),
                        STORE
                                + "&table=failures&column.order_id=row.id&column.step=step&column.payload=origin.row&column.failed=failedAt"));

        assertThat(target.query("SELECT order_id, step, LOWER(payload) FROM failures ORDER BY order_id"))
                .containsExactly("2|write|{\"id\":2,\"v\":\"v2\"}", "4|write|{\"id\":4,\"v\":\"v4\"}");
    }

    @Test
    void ifStoringFailsSoDoesTheBatchEvenUnderADeadLetterChannel() {
        target.execute("CREATE TABLE failures (order_id BIGINT CHECK (order_id <> 4))");
        Events events = Events.of(context);

        assertThat(failureOf(() -> runOnce(r -> {
                    r.errorHandler(r.deadLetterChannel(STORE + "&table=failures&column.order_id=row.id"));
                    r.from(fromT("")).routeId("copy").to(toT(""));
                })))
                .contains("cannot hold the dead letter for row");

        assertThat(targetIds()).isEmpty();
        assertThat(target.count("failures")).isZero();
        assertThat(events.all(PipelineEvent.DeadLetterWriteFailed.class)).hasSize(1);
        assertThat(events.all(PipelineEvent.RowDeadLettered.class)).isEmpty();
    }
}
