package io.github.camelpipeline.openfga;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.camelpipeline.openfga.StandInStore.Refused;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The stand-in's change log. An entry's place, its timestamp and its commit are three times. */
final class StandInLog {
    private record Change(JsonNode key, boolean written, Instant began, Instant committed) {}

    private static final String RFC_3339 = "\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?(Z|[+-]\\d\\d:\\d\\d)";

    private final Habits habits;
    private final NavigableMap<String, Change> changes = new TreeMap<>();
    private Instant replicatedUntil = Instant.EPOCH;

    StandInLog(Habits habits) {
        this.habits = habits;
    }

    /** Has a ULID's length and order, in decimal digits. */
    private static String ulid(Instant time, int serial) {
        return String.format(Locale.ROOT, "%016d%010d", time.toEpochMilli(), serial);
    }

    static String encode(String token) {
        return Base64.getUrlEncoder().encodeToString(token.getBytes(StandardCharsets.UTF_8));
    }

    static String[] decode(String token) {
        String[] parts = new String(Base64.getUrlDecoder().decode(token), StandardCharsets.UTF_8).split("\\|", 2);
        if (parts.length < 2) {
            throw new Refused(400, "invalid_continuation_token", "Invalid continuation token");
        }
        return parts;
    }

    /** Commits an entry now, and returns its id. */
    String add(JsonNode key, boolean written, Instant place, Instant began) {
        String id = ulid(place, changes.size() + 1);
        changes.put(id, new Change(key, written, began, habits.now()));
        return id;
    }

    private String from(Map<String, String> query) {
        String token = query.getOrDefault("continuation_token", "");
        String start = query.get("start_time");
        if (start != null
                && (!start.matches(RFC_3339)
                        || OffsetDateTime.parse(start)
                                .toInstant()
                                .isAfter(habits.now().plusMillis(1)))) {
            throw new Refused(400, "validation_error", "start_time must be in RFC 3339, and in the past");
        }
        if (token.isEmpty()) {
            return start == null ? "" : ulid(OffsetDateTime.parse(start).toInstant(), 0);
        }
        if (!decode(token)[1].equals(query.getOrDefault("type", ""))) {
            throw new Refused(400, "query_string_type_continuation_token_mismatch", "The types don't match");
        }
        return decode(token)[0];
    }

    Object page(Map<String, String> query) {
        String type = query.getOrDefault("type", "");
        int size = Integer.parseInt(query.getOrDefault("page_size", "50"));
        if (size < 1 || size > 100) {
            throw new Refused(400, "page_size_invalid", "value must be inside range [1, 100]");
        }
        Instant replica = habits.now().minus(habits.lag);
        replicatedUntil = replica.isAfter(replicatedUntil) ? replica : replicatedUntil;
        Instant horizon = habits.now().minus(habits.horizon);
        List<Map.Entry<String, Change>> page = changes.tailMap(from(query), false).entrySet().stream()
                .filter(each -> !each.getValue().committed().isAfter(replicatedUntil)
                        && !each.getValue().began().isAfter(horizon)
                        && (type.isEmpty()
                                || each.getValue().key().get("object").asText().startsWith(type + ":")))
                .limit(habits.queryFails.getAsBoolean() ? 0 : size)
                .toList();
        return Map.of(
                "continuation_token",
                page.isEmpty()
                        ? query.getOrDefault("continuation_token", "")
                        : encode(page.get(page.size() - 1).getKey() + "|" + type),
                "changes",
                page.stream().map(each -> json(each.getValue())).toList());
    }

    private Object json(Change change) {
        Instant timestamp = habits.datastore == Habits.Datastore.MYSQL
                ? change.began().plus(habits.zone).truncatedTo(ChronoUnit.SECONDS)
                : change.began();
        return Map.of(
                "tuple_key",
                change.key(),
                "timestamp",
                timestamp.toString(),
                "operation",
                change.written() ? "TUPLE_OPERATION_WRITE" : "TUPLE_OPERATION_DELETE");
    }
}
