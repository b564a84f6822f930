package io.github.camelpipeline.openfga;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.openfga.language.DslToJsonTransformer;
import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.internal.value.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The reader against each habit of the server's change log and paging, on a clock that the test moves. */
class ChangeLogTest extends StoreTestSupport {
    private static final String ANNE = "user:anne reader document:1";
    private static final String BO = "user:bo reader document:1";

    private Habits habits;

    @BeforeEach
    void takeOverTheClock() {
        habits = standIn().habits;
        habits.time = Instant.parse("2025-01-02T08:39:10Z");
    }

    private void pass(int seconds) {
        habits.pass(Duration.ofSeconds(seconds));
    }

    private void commit(boolean written, String... tuples) {
        Stream.of(tuples).forEach(tuple -> standIn().store.commit(key(tuple), written, Duration.ZERO));
    }

    /** A reader that has delivered Anne's tuple. */
    private SteppedReader started(String options) throws Exception {
        commit(true, ANNE);
        pass(600);
        SteppedReader reader = stepped(options);
        assertThat(reader.poll()).containsExactly("+anne reader 1");
        pass(2);
        standIn().calls.clear();
        return reader;
    }

    private long count(Predicate<StandIn.Call> kind) {
        return standIn().calls.stream().filter(kind).count();
    }

    @Test
    void everySecondOfAMinuteIsAGoodTime() throws Exception {
        SteppedReader reader = started("");

        for (int second = 0; second < 62; second++) {
            commit(second % 2 == 1, ANNE);
            assertThat(reader.poll()).containsExactly((second % 2 == 1 ? "+" : "-") + "anne reader 1");
            pass(1);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {-8, 9})
    void theZoneOfMySqlChangesNothing(int hours) throws Exception {
        habits.datastore = Habits.Datastore.MYSQL;
        habits.zone = Duration.ofHours(hours);
        SteppedReader reader = started("");
        pass(60);

        commit(false, ANNE);

        assertThat(reader.poll()).containsExactly("-anne reader 1");
        assertThat(reader.watermark).isEqualTo(habits.now().minusSeconds(10));
    }

    @ParameterizedTest
    @ValueSource(strings = {"lag", "horizon", "failed queries"})
    void aRevocationThatShowsLateArrivesAndTheWatermarkWaitsForIt(String cause) throws Exception {
        SteppedReader reader = started("");
        Instant revoked = habits.now();
        switch (cause) {
            case "lag" -> habits.lag = Duration.ofMinutes(2);
            case "horizon" -> habits.horizon = Duration.ofMinutes(2);
            default -> habits.queryFails = () -> habits.now().isBefore(revoked.plusSeconds(120));
        }
        commit(false, ANNE);

        for (int poll = 0; poll < 3; poll++) {
            pass(35);
            assertThat(reader.restart().poll()).isEmpty();
            assertThat(Instant.parse(position().get(0))).isBeforeOrEqualTo(revoked);
        }
        pass(35);

        assertThat(reader.poll()).containsExactly("-anne reader 1");
    }

    @Test
    void aReplicaThatStandsStillBetweenTwoCommitsLosesNeither() throws Exception {
        SteppedReader reader = started("");
        pass(20);
        commit(true, BO);
        assertThat(reader.poll()).containsExactly("+bo reader 1");
        habits.lag = Duration.ofMinutes(5);
        pass(1);
        standIn().store.commit(key(ANNE), false, Duration.ofSeconds(5));

        for (int poll = 0; poll < 4; poll++) {
            pass(60);
            assertThat(reader.poll()).isEmpty();
        }
        pass(60);

        assertThat(reader.poll()).containsExactly("-anne reader 1");
    }

    @Test
    void aLogThatIsBehindTheSnapshotBringsNoRevokedGrantBack() throws Exception {
        habits.horizon = Duration.ofMinutes(1);
        commit(true, ANNE);
        pass(5);
        commit(false, ANNE);
        SteppedReader reader = stepped("");

        for (int poll = 0; poll < 22; poll++) {
            assertThat(reader.poll()).isEmpty();
            pass(3);
        }
    }

    @Test
    void aFailedPageDoesNotPartAGrantFromItsExclusion() throws Exception {
        SteppedReader reader = stepped(VIEWERS);
        reader.poll();
        pass(30);
        commit(true, readers(100));
        commit(true, "user:99 blocked document:1");
        AtomicInteger pages = new AtomicInteger();
        standIn().onRequest = call -> {
            boolean second = "100".equals(call.query().get("page_size")) && pages.incrementAndGet() == 2;
            habits.queryFails = () -> second;
        };

        assertThat(reader.poll()).hasSize(99).doesNotContain("+99 viewer 1");
    }

    @Test
    void aLogThatEndsBeforeAnEntryItHasShownIsAnOutage() throws Exception {
        SteppedReader reader = started("");
        commit(false, ANNE);
        standIn().onRequest =
                call -> habits.queryFails = () -> "100".equals(call.query().get("page_size"));

        assertThatThrownBy(reader::poll).isInstanceOf(OutageException.class);
        standIn().onRequest = call -> habits.queryFails = () -> false;
        assertThat(reader.poll()).containsExactly("-anne reader 1");
    }

    @Test
    void aBurstCostsPagesAndIsLeftBehindByAToken() throws Exception {
        SteppedReader reader = started("");
        commit(true, readers(1000));
        assertThat(reader.poll()).hasSize(1000);
        assertThat(standIn().calls).hasSizeLessThan(25);

        for (int poll = 0; poll < 8; poll++) {
            pass(6);
            reader.poll();
        }
        standIn().calls.clear();
        assertThat(reader.poll()).isEmpty();
        assertThat(standIn().calls).hasSizeLessThan(5);

        commit(true, BO);
        assertThat(reader.poll()).containsExactly("+bo reader 1");
        standIn().calls.clear();
        assertThat(reader.restart().poll()).isEmpty();
        assertThat(count(call -> "100".equals(call.query().get("page_size")))).isLessThan(4);
        assertThat(count(call -> "100".equals(call.query().get("page_size"))
                        && call.query().containsKey("start_time")))
                .isZero();
        assertThat(count(StandIn.Call::isPageOfTuples)).isZero();
    }

    @Test
    void aPollEndsThoughWritesNeverPause() throws Exception {
        SteppedReader reader = started("");
        commit(false, ANNE);
        AtomicInteger writes = new AtomicInteger();
        standIn().onRequest = call -> {
            habits.pass(Duration.ofMillis(100));
            if (writes.incrementAndGet() < 500) {
                commit(true, "user:" + writes + " member group:g");
            }
        };

        assertThat(reader.poll()).contains("-anne reader 1").hasSizeLessThan(50);
    }

    @Test
    void aProxyWhoseClockIsAheadHidesNoChange() throws Exception {
        habits.dateAhead = Duration.ofMinutes(5);
        SteppedReader reader = started("");

        commit(false, ANNE);

        assertThat(reader.poll()).containsExactly("-anne reader 1");
        assertThat(reader.watermark).isBefore(habits.now());
    }

    private void replaceInPosition(int part, String value) throws Exception {
        Path file = folder.resolve("stepped.json");
        List<String> position = position();
        Files.writeString(file, Files.readString(file).replace('"' + position.get(part) + '"', '"' + value + '"'));
    }

    @Test
    void aReaderThatRunsOnceReconcilesWhenItIsDue() throws Exception {
        SteppedReader reader = started("");
        standIn().store.commit(key(ANNE), false, Duration.ofHours(1));
        assertThat(reader.restart().poll()).isEmpty();

        replaceInPosition(2, Instant.now().minus(Duration.ofHours(25)).toString());

        assertThat(reader.restart().poll()).containsExactly("-anne reader 1");
        standIn().calls.clear();
        reader.restart().poll();
        assertThat(count(StandIn.Call::isPageOfTuples)).isZero();
    }

    @Test
    void aTokenThatTheServerDoesNotKnowCostsASnapshot() throws Exception {
        SteppedReader reader = started("");
        commit(true, BO);
        pass(30);
        commit(false, BO);
        reader.poll();
        commit(false, ANNE);

        replaceInPosition(5, StandInLog.encode("of another datastore"));

        assertThat(reader.restart().poll()).containsExactly("-anne reader 1");
    }

    /** With 180 deletes, the next offset is past the end. */
    @ParameterizedTest
    @ValueSource(ints = {1, 120, 180})
    void deletesDuringASnapshotOfTheMemoryStoreHideNoExclusion(int deletes) throws Exception {
        habits.datastore = Habits.Datastore.MEMORY;
        habits.horizon = Duration.ofMinutes(1);
        commit(true, readers(200));
        commit(true, "user:199 blocked document:1");
        for (int id = 0; id < 120; id++) {
            commit(true, "user:" + id + " member group:g");
        }
        pass(600);
        AtomicInteger pages = new AtomicInteger();
        standIn().onRequest = call -> {
            if (call.isPageOfTuples() && pages.incrementAndGet() == 3) {
                commit(false, readers(deletes));
            }
        };

        assertThat(stepped(VIEWERS).poll()).contains("+198 viewer 1").doesNotContain("+199 viewer 1");
    }

    @Test
    void aModelThatChangesDuringASnapshotDecidesItsRows() throws Exception {
        model(MODEL.replace("but not blocked", ""));
        add("user:anne reader document:1", "user:anne blocked document:1", "user:bo reader document:1");
        JsonNode stricter = Json.MAPPER.readTree(new DslToJsonTransformer().transform(MODEL));
        standIn().onRequest = call -> {
            if (call.isPageOfTuples()) {
                standIn().store.addModel(stricter, StandIn.STORE);
            }
        };

        assertThat(stepped(VIEWERS).poll()).containsExactly("+bo viewer 1");
    }

    @Test
    void aSnapshotThatPagesByKeyIsReadOnce() throws Exception {
        commit(true, readers(250));

        assertThat(stepped("").poll()).hasSize(250);
        assertThat(count(StandIn.Call::isPageOfTuples)).isEqualTo(3);
    }
}
