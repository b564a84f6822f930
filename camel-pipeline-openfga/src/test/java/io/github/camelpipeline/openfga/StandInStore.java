package io.github.camelpipeline.openfga;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.camelpipeline.openfga.internal.permissions.Model;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** One store of the stand-in, with OpenFGA's documented limits, paging and errors. */
final class StandInStore {
    /** An answer other than 200. */
    static final class Refused extends RuntimeException {
        final int status;
        final String code;

        Refused(int status, String code, String message) {
            super(message);
            this.status = status;
            this.code = code;
        }
    }

    private record Change(JsonNode key, boolean written, Instant time) {}

    volatile int maxTuplesPerWrite = 100;
    volatile boolean before110;

    private final Deque<ObjectNode> models = new ArrayDeque<>();
    private final NavigableMap<String, JsonNode> tuples = new TreeMap<>();
    private final List<Change> log = new ArrayList<>();

    private static String identity(JsonNode key) {
        return key.path("object").asText() + "#" + key.path("relation").asText() + "@"
                + key.path("user").asText();
    }

    synchronized Object addModel(JsonNode model, String id) {
        models.push(((ObjectNode) model).put("id", id));
        return Map.of("authorization_model_id", id);
    }

    synchronized Object models(String id) {
        return id == null
                ? Map.of("authorization_models", models.stream().limit(1).toList())
                : Map.of("authorization_model", model(id));
    }

    private JsonNode model(String id) {
        return models.stream()
                .filter(model -> id.isEmpty() || model.get("id").asText().equals(id))
                .findFirst()
                .orElseThrow(() -> new Refused(
                        400, (id.isEmpty() ? "latest_" : "") + "authorization_model_not_found", "no such model"));
    }

    synchronized Object write(JsonNode body) {
        List<JsonNode> writes = body.at("/writes/tuple_keys").valueStream().toList();
        List<JsonNode> deletes = body.at("/deletes/tuple_keys").valueStream().toList();
        int count = writes.size() + deletes.size();
        if (count > maxTuplesPerWrite) {
            throw new Refused(400, "exceeded_entity_limit", "The number of write operations exceeds the allowed limit");
        }
        if (Stream.concat(writes.stream(), deletes.stream())
                        .map(StandInStore::identity)
                        .distinct()
                        .count()
                < count) {
            throw new Refused(400, "cannot_allow_duplicate_tuples_in_one_request", "duplicate tuple in write");
        }
        Model model = new Model(model(body.path("authorization_model_id").asText("")));
        for (JsonNode key : writes) {
            JsonNode stored = tuples.get(identity(key));
            if (!model.allows(Tuple.of(
                    key.get("user").asText(),
                    key.get("relation").asText(),
                    key.get("object").asText()))) {
                throw new Refused(400, "validation_error", "Invalid tuple '" + identity(key) + "'");
            } else if (stored != null
                    && (before110 || !body.at("/writes/on_duplicate").asText().equals("ignore"))) {
                throw new Refused(
                        400, "write_failed_due_to_invalid_input", "cannot write a tuple which already exists");
            } else if (stored != null && stored.hasNonNull("condition") != key.hasNonNull("condition")) {
                throw new Refused(
                        409, "Aborted", "attempted to write a tuple which already exists with a different condition");
            }
        }
        if (!deletes.stream().map(StandInStore::identity).allMatch(tuples::containsKey)
                && (before110 || !body.at("/deletes/on_missing").asText().equals("ignore"))) {
            throw new Refused(400, "write_failed_due_to_invalid_input", "cannot delete a tuple which does not exist");
        }
        deletes.forEach(key -> commit(key, false, Duration.ZERO));
        writes.forEach(key -> commit(key, true, Duration.ZERO));
        return Map.of();
    }

    /** Commits now, with a place in the log that was taken some time ago. */
    synchronized void commit(JsonNode key, boolean written, Duration late) {
        if (written ? tuples.putIfAbsent(identity(key), key) == null : tuples.remove(identity(key)) != null) {
            log.add(new Change(key, written, Instant.now().minus(late)));
            log.sort(Comparator.comparing(Change::time));
        }
    }

    synchronized Object read(JsonNode body) {
        String wanted = body.hasNonNull("tuple_key") ? identity(body.get("tuple_key")) : null;
        if (wanted != null && wanted.matches("[^:]*:?#.*@")) {
            throw new Refused(400, "validation_error", "the object id and user cannot both be empty");
        }
        int size = body.path("page_size").asInt(50);
        List<String> page = tuples.tailMap(body.path("continuation_token").asText(""), false).keySet().stream()
                .filter(key -> wanted == null || key.equals(wanted))
                .limit(size)
                .toList();
        return Map.of(
                "continuation_token",
                page.size() < size ? "" : page.get(size - 1),
                "tuples",
                page.stream()
                        .map(key -> Map.of("key", tuples.get(key), "timestamp", Instant.EPOCH.toString()))
                        .toList());
    }

    synchronized Object changes(Map<String, String> query) {
        String type = query.getOrDefault("type", "");
        String token = query.getOrDefault("continuation_token", "");
        int size = Integer.parseInt(query.getOrDefault("page_size", "50"));
        Instant from = token.isEmpty()
                ? OffsetDateTime.parse(query.getOrDefault("start_time", "2000-01-01T00:00Z"))
                        .toInstant()
                : Instant.parse(token.split("_")[0]).plusNanos(1);
        if (size > 100 || from.isAfter(Instant.now()) || (!token.isEmpty() && !token.endsWith("_" + type))) {
            throw new Refused(400, "validation_error", "page_size, start_time or the token's type is invalid");
        }
        List<Change> page = log.stream()
                .filter(change -> !change.time().isBefore(from)
                        && (type.isEmpty()
                                || change.key().get("object").asText().startsWith(type + ":")))
                .limit(size)
                .toList();
        return Map.of(
                "continuation_token",
                page.isEmpty() ? token : page.get(page.size() - 1).time() + "_" + type,
                "changes",
                page.stream()
                        .map(change -> Map.of(
                                "tuple_key",
                                change.key(),
                                "timestamp",
                                change.time().toString(),
                                "operation",
                                change.written() ? "TUPLE_OPERATION_WRITE" : "TUPLE_OPERATION_DELETE"))
                        .toList());
    }
}
