package io.github.camelpipeline.internal.checkpoint;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.value.Json;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/**
 * How far a reader has come.
 *
 * @param revision changes with every move, to a value that is never used again
 * @param database the name of the database that the reader reads; empty if it has none
 * @param table the table that the reader reads
 * @param cursor how it tells new rows from old, such as by a column's name
 * @param position the values, as text, after which reading goes on; empty at the start
 * @param pending the keys of rows that have landed, but of which their source has not been told
 * @param observed what the source and the targets were like, to tell later whether the position still fits them
 */
public record Checkpoint(
        String name,
        String revision,
        String database,
        String table,
        String cursor,
        List<String> position,
        List<List<String>> pending,
        Map<String, List<String>> observed,
        Instant updatedAt) {
    /** The version of the stored form, in tables and in files. */
    static final int FORMAT = 1;

    public static Checkpoint start(String name, String database, String table, String cursor) {
        return new Checkpoint(name, "", database, table, cursor, List.of(), List.of(), Map.of(), Instant.EPOCH)
                .movedTo(List.of());
    }

    public Checkpoint movedTo(List<String> next) {
        return movedTo(next, List.of());
    }

    public Checkpoint movedTo(List<String> next, List<List<String>> keys) {
        return new Checkpoint(
                name,
                UUID.randomUUID().toString(),
                database,
                table,
                cursor,
                List.copyOf(next),
                keys,
                observed,
                Instant.now().truncatedTo(ChronoUnit.MILLIS));
    }

    /** The checkpoint after a look at its source and targets, which is this one if that changes nothing. */
    public Checkpoint reviewed(List<String> next, Map<String, List<String>> seen) {
        return next.equals(position) && seen.equals(observed)
                ? this
                : new Checkpoint(
                        name, UUID.randomUUID().toString(), database, table, cursor, next, pending, seen, updatedAt);
    }

    /** Refuses a checkpoint that was made for another table or way of reading. */
    public void requireFor(String wantedTable, String wantedCursor) {
        if (!table.equals(wantedTable) || !cursor.equals(wantedCursor)) {
            throw new SetupException("Checkpoint " + name + " was made for " + table + " by " + cursor + ", not for "
                    + wantedTable + " by " + wantedCursor + ": set another checkpointName, or reset this one");
        }
    }

    /** All but the name and revision, as JSON. */
    ObjectNode state() {
        ObjectNode state = Json.MAPPER
                .createObjectNode()
                .put("database", database)
                .put("table", table)
                .put("cursor", cursor);
        position.forEach(state.putArray("position")::add);
        if (!pending.isEmpty()) {
            state.set("pending", Json.MAPPER.valueToTree(pending));
        }
        if (!observed.isEmpty()) {
            state.set("observed", Json.MAPPER.valueToTree(observed));
        }
        return state.put("updatedAt", updatedAt.toString());
    }

    /** Reads a stored checkpoint, and refuses a damaged one: starting again would double rows. */
    static Checkpoint parse(String where, String name, int format, String revision, String json) {
        if (format > FORMAT) {
            throw new SetupException("Checkpoint " + name + " in " + where + " has format " + format
                    + ", which a later release wrote: upgrade");
        }
        try {
            JsonNode state = Json.MAPPER.readTree(json);
            List<List<String>> pending = new ArrayList<>();
            if (!state.required("position").isArray()) {
                throw new IllegalArgumentException("position is not a list");
            }
            state.path("pending").forEach(key -> pending.add(Json.texts(key)));
            Map<String, List<String>> observed = new TreeMap<>();
            state.path("observed")
                    .properties()
                    .forEach(seen -> observed.put(seen.getKey(), Json.texts(seen.getValue())));
            return new Checkpoint(
                    name,
                    revision,
                    state.path("database").asText(),
                    state.required("table").asText(),
                    state.required("cursor").asText(),
                    Json.texts(state.get("position")),
                    pending,
                    observed,
                    Instant.parse(state.required("updatedAt").asText()));
        } catch (JsonProcessingException | IllegalArgumentException | DateTimeException e) {
            throw damaged(where, name, e);
        }
    }

    static SetupException damaged(String where, String name, Exception cause) {
        return new SetupException(
                "Checkpoint " + name + " in " + where + " is damaged: restore it, or delete it to read from the start",
                cause);
    }
}
