package io.github.camelpipeline.openfga;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.camelpipeline.openfga.Habits.Datastore;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** One store of the stand-in, with the limits, paging and errors of the server's source. It shares no code with the product. */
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

    private record Row(String id, JsonNode key) {}

    private final Habits habits;
    private final Deque<ObjectNode> models = new ArrayDeque<>();
    private final Map<String, Row> tuples = new LinkedHashMap<>();
    private final StandInLog log;

    StandInStore(Habits habits) {
        this.habits = habits;
        this.log = new StandInLog(habits);
    }

    private static String identity(JsonNode key) {
        return key.path("object").asText() + "#" + key.path("relation").asText() + "@"
                + key.path("user").asText();
    }

    /** The identity as the datastore compares it. */
    private String collated(JsonNode key) {
        return habits.datastore == Datastore.MYSQL && habits.before118
                ? identity(key).toLowerCase(Locale.ROOT)
                : identity(key);
    }

    /** The stored tuple with exactly this identity, or null. */
    private JsonNode stored(JsonNode key) {
        Row row = tuples.get(collated(key));
        return row != null && identity(row.key()).equals(identity(key)) ? row.key() : null;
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

    /** Deletes are not checked against the model. */
    synchronized Object write(JsonNode body) {
        List<JsonNode> writes = body.at("/writes/tuple_keys").valueStream().toList();
        List<JsonNode> deletes = body.at("/deletes/tuple_keys").valueStream().toList();
        JsonNode model = model(body.path("authorization_model_id").asText(""));
        writes.forEach(key -> validate(model, key));
        int count = writes.size() + deletes.size();
        if (Stream.concat(writes.stream(), deletes.stream())
                        .map(StandInStore::identity)
                        .distinct()
                        .count()
                < count) {
            throw new Refused(400, "cannot_allow_duplicate_tuples_in_one_request", "duplicate tuple in write");
        }
        if (count > habits.maxTuplesPerWrite) {
            throw new Refused(400, "exceeded_entity_limit", "The number of write operations exceeds the allowed limit");
        }
        writes.forEach(key -> checkRepeat(key, body.at("/writes/on_duplicate").asText()));
        if (deletes.stream().anyMatch(key -> stored(key) == null)
                && (habits.before110 || !body.at("/deletes/on_missing").asText().equals("ignore"))) {
            throw new Refused(400, "write_failed_due_to_invalid_input", "cannot delete a tuple which does not exist");
        }
        checkInserts(writes.stream().filter(key -> stored(key) == null).toList());
        deletes.forEach(key -> commit(key, false, Duration.ZERO));
        writes.forEach(key -> commit(key, true, Duration.ZERO));
        return Map.of();
    }

    private static void validate(JsonNode model, JsonNode key) {
        String kind = key.get("user").asText().replaceFirst(":(?!\\*$)[^#]*", "");
        String condition = key.at("/condition/name").asText("");
        boolean allowed = model.get("type_definitions")
                .valueStream()
                .filter(type ->
                        key.get("object").asText().startsWith(type.get("type").asText() + ":"))
                .flatMap(type -> type.at("/metadata/relations")
                        .path(key.get("relation").asText())
                        .path("directly_related_user_types")
                        .valueStream())
                .anyMatch(user -> kind.equals(user.get("type").asText()
                                + (user.hasNonNull("wildcard") ? ":*" : "")
                                + (user.hasNonNull("relation")
                                        ? "#" + user.get("relation").asText()
                                        : ""))
                        && condition.equals(user.path("condition").asText("")));
        JsonNode parameters = model.path("conditions").path(condition).path("parameters");
        if (!allowed
                || key.get("object").asText().endsWith(":*")
                || !key.at("/condition/context").propertyStream().allMatch(each -> parameters.has(each.getKey()))) {
            throw new Refused(400, "validation_error", "Invalid tuple '" + identity(key) + "'");
        }
    }

    private void checkRepeat(JsonNode key, String onDuplicate) {
        JsonNode stored = stored(key);
        if (stored != null && (habits.before110 || !onDuplicate.equals("ignore"))) {
            throw new Refused(400, "write_failed_due_to_invalid_input", "cannot write a tuple which already exists");
        }
        if (stored != null
                && (stored.hasNonNull("condition") || key.hasNonNull("condition"))
                && !stored.path("condition").equals(key.path("condition"))) {
            throw new Refused(
                    409, "Aborted", "attempted to write a tuple which already exists with a different condition");
        }
    }

    private void checkInserts(List<JsonNode> keys) {
        if (habits.datastore == Datastore.MYSQL
                && keys.stream().anyMatch(key -> key.get("user").asText().length() > 256)) {
            throw new Refused(500, "internal_error", "Internal Server Error");
        }
        if (keys.stream()
                        .map(this::collated)
                        .filter(key -> !tuples.containsKey(key))
                        .distinct()
                        .count()
                < keys.size()) {
            throw habits.before110
                    ? new Refused(400, "write_failed_due_to_invalid_input", "cannot write a tuple which already exists")
                    : new Refused(409, "Aborted", "one or more tuples to write were inserted by another transaction");
        }
    }

    boolean commit(JsonNode key, boolean written, Duration late) {
        return commit(key, written, late, Duration.ZERO);
    }

    /** Commits now what began some time ago, on a server whose clock is ahead. Tells whether that changed anything. */
    synchronized boolean commit(JsonNode key, boolean written, Duration late, Duration skew) {
        if (written == (stored(key) != null)) {
            return false;
        }
        ObjectNode kept = key.deepCopy();
        if (!written) {
            kept.remove("condition");
            tuples.remove(collated(key));
        }
        Instant began = habits.now().minus(late);
        String id = log.add(kept, written, began.plus(skew), began);
        if (written) {
            tuples.put(collated(key), new Row(id, kept));
        }
        return true;
    }

    synchronized Object read(JsonNode body) {
        JsonNode wanted = body.get("tuple_key");
        Stream<Row> rows = tuples.values().stream();
        if (body.hasNonNull("tuple_key")) {
            if (identity(wanted).matches("[^:]*:?#.*@")) {
                throw new Refused(400, "validation_error", "the object id and user cannot both be empty");
            }
            rows = Stream.ofNullable(tuples.get(collated(wanted)));
        }
        int size = body.path("page_size").asInt(50);
        String token = body.path("continuation_token").asText("");
        String from = token.isEmpty() ? "0" : StandInLog.decode(token)[0];
        if (habits.datastore == Datastore.MEMORY) {
            List<Row> all = rows.toList();
            int offset = Integer.parseInt(from);
            List<Row> rest = offset <= all.size() ? all.subList(offset, all.size()) : all;
            return page(rest, size, String.valueOf(offset + size));
        }
        List<Row> rest = rows.filter(row -> row.id().compareTo(from) >= 0)
                .sorted(Comparator.comparing(Row::id))
                .toList();
        return page(rest, size, rest.size() > size ? rest.get(size).id() : "");
    }

    private static Object page(List<Row> rest, int size, String next) {
        return Map.of(
                "continuation_token",
                rest.size() > size ? StandInLog.encode(next + "|") : "",
                "tuples",
                rest.stream()
                        .limit(size)
                        .map(row -> Map.of("key", row.key(), "timestamp", Instant.EPOCH.toString()))
                        .toList());
    }

    synchronized Object changes(Map<String, String> query) {
        return log.page(query);
    }
}
