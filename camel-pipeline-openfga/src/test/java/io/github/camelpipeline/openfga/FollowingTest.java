package io.github.camelpipeline.openfga;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.camelpipeline.OutageException;
import io.github.camelpipeline.internal.value.Json;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random changes under lag, a horizon, skewed clocks, failed pages, failed batches and restarts, against the store's history. */
class FollowingTest extends StoreTestSupport {
    /** What a tuple became, and when: its condition's columns, empty text for no condition, or null if it is gone. */
    private record Version(Instant committed, String state) {}

    private static final int USERS = 5;
    private static final List<String> MODES =
            List.of("includeConditions=true", "type=document", VIEWERS + "&unconditionalOnly=true");

    private final Map<String, List<Version>> history = new HashMap<>();
    private Random random;
    private Habits habits;
    private SteppedReader reader;
    private String mode;
    private volatile boolean stormy;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("pipeline.test.seeds", 9));
    }

    private Duration upTo(int seconds) {
        return Duration.ofMillis(random.nextInt(seconds * 1000));
    }

    private List<Version> versions(String row) {
        return history.computeIfAbsent(row, unused -> new ArrayList<>(List.of(new Version(Instant.EPOCH, null))));
    }

    /** A write takes up to five seconds, and two servers' clocks differ by up to four: together less than the overlap. */
    private synchronized void toggle(String user, String relation) {
        List<Version> versions = versions(user + " " + relation + " 1");
        boolean written = versions.get(versions.size() - 1).state() == null;
        ObjectNode key = key("user:" + user + " " + relation + " document:1");
        String state = written ? "" : null;
        if (written && random.nextInt(3) == 0 && (relation.equals("reader") || !mode.startsWith("type"))) {
            int hour = random.nextInt(3);
            key.putObject("condition")
                    .put("name", "at_night")
                    .putObject("context")
                    .put("hour", hour);
            state = "at_night {\"hour\":" + hour + "}";
        }
        habits.pass(Duration.ofMillis(1));
        standIn().store.commit(key, written, random.nextBoolean() ? upTo(5) : Duration.ZERO, upTo(4).minusSeconds(2));
        versions.add(new Version(habits.now(), state));
    }

    private void toggleAny() {
        toggle("u" + random.nextInt(USERS), random.nextInt(3) == 0 ? "blocked" : "reader");
    }

    /** The states that a tuple has had from a time until now. */
    private List<String> statesSince(String row, Instant time) {
        List<String> states = new ArrayList<>();
        for (Version version : versions(row)) {
            if (version.committed().isBefore(time)) {
                states.clear();
            }
            states.add(version.state());
        }
        return states;
    }

    /** No row may be older than the time. */
    private synchronized void assertCurrentAsOf(Instant time) {
        for (String row : List.copyOf(history.keySet())) {
            List<String> possible = new ArrayList<>();
            String shown = row;
            if (mode.startsWith(VIEWERS)) {
                shown = row.replaceFirst(" \\w+ ", " viewer ");
                for (String reads : statesSince(row.replace("blocked", "reader"), time)) {
                    statesSince(row.replace("reader", "blocked"), time)
                            .forEach(blocked -> possible.add("".equals(reads) && blocked == null ? "" : null));
                }
            } else {
                statesSince(row, time)
                        .forEach(state -> possible.add(mode.startsWith("type") && !"".equals(state) ? null : state));
            }
            String held = reader.rows.get(shown);
            assertThat(possible.stream().anyMatch(state -> Objects.equals(state, held)))
                    .as("%s is %s as of %s, after %s", shown, held, time, versions(row))
                    .isTrue();
        }
    }

    private void chooseHabits(int seed) {
        habits = standIn().habits;
        habits.time = Instant.now().plus(upTo(7200)).minusSeconds(3600);
        habits.datastore = Habits.Datastore.values()[seed / MODES.size() % 3];
        habits.zone = Duration.ofHours(random.nextInt(24) - 12);
        habits.horizon = Duration.ofMinutes(random.nextInt(2));
        habits.queryFails = () -> stormy && random.nextInt(8) == 0;
        standIn().onRequest = call -> {
            if (stormy && random.nextInt(12) == 0) {
                habits.pass(upTo(2));
                toggleAny();
            }
            if (stormy && random.nextInt(80) == 0) {
                throw new StandInStore.Refused(500, "resource_exhausted", "transaction was throttled by the datastore");
            }
        };
    }

    private void step() throws Exception {
        habits.pass(upTo(random.nextInt(5) == 0 ? 40 : 3));
        for (int changes = random.nextInt(4); changes > 0; changes--) {
            toggleAny();
        }
        if (random.nextInt(30) == 0) {
            IntStream.range(0, 110).forEach(id -> toggle("crowd" + id, "reader"));
        }
        if (random.nextInt(10) == 0) {
            habits.lag = random.nextBoolean() ? upTo(90) : Duration.ZERO;
        }
        try {
            (random.nextInt(10) == 0 ? reader.restart() : reader).poll();
        } catch (OutageException e) {
            if (random.nextBoolean()) {
                reader.restart();
            }
        }
        for (String state : target.query("SELECT state FROM pipeline_checkpoint")) {
            String watermark = Json.MAPPER.readTree(state).at("/position/0").asText();
            assertCurrentAsOf(watermark.endsWith("Z") ? Instant.parse(watermark) : Instant.EPOCH);
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theRowsEndEqualToTheStoresAndTheWatermarkNeverClaimsMore(int seed) throws Exception {
        random = new Random(seed * 7919L);
        mode = MODES.get(seed % MODES.size());
        model(CONDITIONAL);
        chooseHabits(seed);
        int batchSize = random.nextBoolean() ? 2 + random.nextInt(40) : 5000;
        reader = new SteppedReader(
                context.getEndpoint(fga(mode + "&checkpointDataSource=#target&maxRetries=0&batchSize=" + batchSize)));
        reader.afterCommit = () -> assertCurrentAsOf(reader.watermark);
        reader.beforeCommit = () -> {
            if (stormy && random.nextInt(15) == 0) {
                throw new OutageException("The batch failed", new IOException());
            }
        };
        IntStream.range(0, 130).forEach(id -> toggle("crowd" + id, "reader"));
        reader.open();
        stormy = true;
        for (int step = 0; step < 60; step++) {
            step();
        }

        stormy = false;
        Instant calm = habits.now().plusMillis(1);
        for (int poll = 0; poll < 4; poll++) {
            habits.pass(Duration.ofSeconds(100));
            reader.poll();
        }
        assertCurrentAsOf(calm);

        standIn().store.commit(key("user:last reader document:1"), true, Duration.ZERO);
        habits.pass(Duration.ofSeconds(100));
        assertThat(reader.poll()).hasSize(1);
        assertThat(reader.watermark).isAfter(calm);
    }
}
