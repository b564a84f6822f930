package io.github.camelpipeline.internal.deadletter;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.deadletter.DeadLetter;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.rows.Origin;
import io.github.camelpipeline.rows.Row;
import io.github.camelpipeline.rows.RowKind;
import io.github.camelpipeline.rows.Rows;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The stored form of a dead letter: one line of JSON, in ASCII so that any database holds any value. */
public final class LetterJson {
    static final int FORMAT = 1;

    private LetterJson() {}

    public static String write(DeadLetter letter) {
        return Json.ascii(tree(letter));
    }

    static ObjectNode tree(DeadLetter letter) {
        ObjectNode json = Json.MAPPER
                .createObjectNode()
                .put("format", FORMAT)
                .put("id", letter.id())
                .put("name", letter.name());
        Row row = letter.row();
        TypedValues.write(json, "row", row);
        if (row.toRows().hasKinds()) {
            json.put("kind", row.kind().name());
        }
        DeadLetter.Fault fault = letter.fault();
        json.putObject("error")
                .put("type", fault.type())
                .put("message", fault.message())
                .put("reason", fault.reason())
                .put("column", fault.column())
                .put("sqlState", fault.sqlState());
        Origin origin = row.origin();
        ObjectNode from =
                json.putObject("origin").put("source", origin.source()).put("line", origin.line());
        TypedValues.write(from, "key", origin.key());
        TypedValues.write(from, "row", origin.values());
        if (from.get("row").equals(json.get("row")) && from.get("rowTypes").equals(json.get("rowTypes"))) {
            from.remove(List.of("row", "rowTypes"));
        }
        json.put("route", letter.routeId()).put("step", letter.step()).put("target", letter.target());
        letter.stepsPassed().forEach(json.putArray("stepsPassed")::add);
        ArrayNode attempts = json.putArray("attempts");
        letter.attempts()
                .forEach(attempt ->
                        attempts.addObject().put("at", attempt.at().toString()).put("message", attempt.message()));
        letter.headers().forEach(json.putObject("headers")::put);
        return json.put("node", letter.node())
                .put("partition", letter.partition())
                .put("readAt", letter.readAt().toString())
                .put("failedAt", letter.failedAt().toString());
    }

    /** Reads a letter; {@code where} names its place for an error. */
    public static DeadLetter read(String line, String where) {
        try {
            JsonNode json = Json.MAPPER.readTree(line);
            if (json.required("format").asInt() > FORMAT) {
                throw new SetupException(
                        "The dead letter in " + where + " has a format that a later release wrote: upgrade");
            }
            return read(json);
        } catch (SetupException e) {
            throw e;
        } catch (JsonProcessingException | IllegalArgumentException | DateTimeException e) {
            // Not the cause, which would quote the row.
            throw new SetupException("The dead letter in " + where + " is damaged: correct or remove it");
        }
    }

    private static DeadLetter read(JsonNode json) {
        JsonNode from = json.required("origin");
        Origin origin = new Origin(
                from.path("source").asText(),
                TypedValues.read(from, "key").get(0),
                from.path("line").asLong(),
                TypedValues.read(from.has("row") ? from : json, "row").get(0));
        Rows row = TypedValues.read(json, "row").withOrigins(place -> origin);
        if (json.has("kind")) {
            row = row.withKinds(List.of(RowKind.valueOf(json.get("kind").asText())));
        }
        JsonNode error = json.required("error");
        List<String> steps = new ArrayList<>();
        json.path("stepsPassed").forEach(step -> steps.add(step.asText()));
        List<DeadLetter.Attempt> attempts = new ArrayList<>();
        json.path("attempts")
                .forEach(attempt -> attempts.add(new DeadLetter.Attempt(
                        Instant.parse(attempt.path("at").asText()),
                        attempt.path("message").asText())));
        Map<String, String> headers = new LinkedHashMap<>();
        json.path("headers")
                .properties()
                .forEach(
                        header -> headers.put(header.getKey(), header.getValue().asText()));
        return new DeadLetter(
                json.required("id").asText(),
                json.required("name").asText(),
                row.get(0),
                new DeadLetter.Fault(
                        error.path("type").asText(),
                        error.path("message").asText(),
                        error.path("reason").asText(),
                        error.path("column").textValue(),
                        error.path("sqlState").textValue()),
                json.path("route").asText(),
                json.path("step").asText(),
                json.path("target").asText(),
                List.copyOf(steps),
                List.copyOf(attempts),
                Collections.unmodifiableMap(headers),
                json.path("node").asText(),
                json.path("partition").asText(),
                Instant.parse(json.path("readAt").asText()),
                Instant.parse(json.path("failedAt").asText()));
    }
}
