package io.github.camelpipeline.openfga;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.camelpipeline.internal.value.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Checks requests against OpenFGA's Swagger file. */
record ApiDescription(JsonNode swagger) {
    static final Optional<ApiDescription> AT_HAND = SharedData.file("apidocs.swagger.json")
            .map(file -> {
                try {
                    return new ApiDescription(Json.MAPPER.readTree(file.toFile()));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });

    List<String> violations(String method, String path, Map<String, String> query, JsonNode body) {
        String pattern =
                path.replaceFirst("^/stores/\\w+", "/stores/{store_id}").replaceFirst("models/\\w+", "models/{id}");
        JsonNode operation = swagger.path("paths").path(pattern).path(method.toLowerCase(Locale.ROOT));
        List<String> found = new ArrayList<>(
                operation.isMissingNode() ? List.of("no operation " + method + " " + pattern) : List.of());
        Set<String> unknown = new TreeSet<>(query.keySet());
        for (JsonNode parameter : operation.path("parameters")) {
            unknown.remove(parameter.get("name").asText());
            if (parameter.has("schema")) {
                check("body", body, parameter.get("schema"), found);
            }
        }
        unknown.forEach(name -> found.add("no parameter " + name));
        return found;
    }

    private void check(String place, JsonNode value, JsonNode given, List<String> found) {
        JsonNode schema =
                given.has("$ref") ? swagger.at(given.get("$ref").asText().substring(1)) : given;
        // The server reads null as absent.
        if (value.isNull()) {
            return;
        }
        boolean sound =
                switch (schema.path("type").asText()) {
                    case "object" ->
                        value.isObject()
                                && Json.texts(schema.path("required")).stream().allMatch(value::hasNonNull);
                    case "array" ->
                        value.isArray()
                                && value.size() >= schema.path("minItems").asInt();
                    case "integer" ->
                        value.isInt()
                                && value.asInt() >= schema.path("minimum").asInt()
                                && value.asInt() <= schema.path("maximum").asInt(Integer.MAX_VALUE);
                    case "string" ->
                        value.isTextual()
                                && value.asText().length()
                                        <= schema.path("maxLength").asInt(Integer.MAX_VALUE)
                                && (!schema.has("enum")
                                        || Json.texts(schema.get("enum")).contains(value.asText()));
                    default -> false;
                };
        if (!sound) {
            found.add(place + " does not fit");
        } else if (value.isArray()) {
            value.forEach(item -> check(place + "[]", item, schema.get("items"), found));
        } else if (schema.has("properties")) {
            value.properties()
                    .forEach(field -> check(
                            place + "." + field.getKey(),
                            field.getValue(),
                            schema.path("properties").path(field.getKey()),
                            found));
        }
    }
}
