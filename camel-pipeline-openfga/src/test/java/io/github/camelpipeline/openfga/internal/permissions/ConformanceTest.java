package io.github.camelpipeline.openfga.internal.permissions;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.openfga.SharedData;
import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.openfga.internal.model.Model;
import io.github.camelpipeline.openfga.internal.model.ModelFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** The assertions of OpenFGA's own test suite. */
class ConformanceTest {
    private final Map<String, Integer> counts = new TreeMap<>();
    private final List<String> disagreements = new ArrayList<>();

    static boolean grants(List<Permission> rows, String userType, String userId, String objectId) {
        return rows.stream()
                .filter(row -> row.objectId().equals(objectId) && row.userType().equals(userType))
                .anyMatch(row -> row.userId().equals(userId)
                        || (row.userId().equals("*")
                                && !Json.readTexts(row.exceptIds()).contains(userId)));
    }

    @Test
    void ourRowsAgree() throws IOException {
        Path file = SharedData.require("consolidated_1_1_tests.yaml");
        JsonNode suite = Json.MAPPER.valueToTree(
                new Load(LoadSettings.builder().build()).loadFromString(Files.readString(file)));

        for (JsonNode test : suite.get("tests")) {
            List<Tuple> tuples = new ArrayList<>();
            for (JsonNode stage : test.get("stages")) {
                stage.path("tuples")
                        .forEach(key -> tuples.add(Tuple.of(
                                key.get("user").asText(),
                                key.get("relation").asText(),
                                key.get("object").asText())));
                for (String kind : List.of("check", "listObjects")) {
                    stage.path(kind + "Assertions")
                            .forEach(assertion -> compare(
                                    test.get("name").asText(),
                                    stage.get("model").asText(),
                                    tuples,
                                    kind,
                                    assertion));
                }
            }
        }

        assertThat(disagreements).isEmpty();
        assertThat(counts)
                .hasToString(
                        "{check agrees=347, check asks for a userset=1, check expects an error=12, listObjects agrees=243, listObjects asks for a userset=1, listObjects expects an error=18, listObjects has contextual tuples=8}");
    }

    private void compare(String test, String model, List<Tuple> tuples, String kind, JsonNode assertion) {
        JsonNode request = assertion.path(assertion.has("tuple") ? "tuple" : "request");
        Tuple asked = Tuple.of(
                request.path("user").asText(),
                request.path("relation").asText(),
                request.path("object").asText(request.path("type").asText() + ":"));
        String fate = assertion.has("errorCode")
                ? "expects an error"
                : !assertion.path("contextualTuples").isEmpty()
                        ? "has contextual tuples"
                        : asked.userRelation() != null ? "asks for a userset" : "agrees";
        counts.merge(kind + " " + fate, 1, Integer::sum);
        if (!fate.equals("agrees")) {
            return;
        }
        Model parsed = ModelFiles.read(test, unused -> model);
        Permissions permissions =
                new Permissions(parsed, new Question(asked.objectType(), asked.relation(), Set.of(), 1000, false));
        tuples.forEach(tuple -> permissions.set(tuple, parsed.standing(tuple, null)));
        permissions.update();
        List<Permission> rows = permissions.all().toList();
        Set<String> objects = rows.stream()
                .map(Permission::objectId)
                .filter(id -> grants(rows, asked.userType(), asked.userId(), id))
                .map(id -> asked.objectType() + ":" + id)
                .collect(Collectors.toSet());
        JsonNode expected = assertion.path("expectation");
        if (kind.equals("check")
                ? objects.contains(asked.object()) != Boolean.parseBoolean(expected.asText())
                : !objects.equals(Set.copyOf(Json.texts(expected)))) {
            disagreements.add(test + ": " + assertion + " but " + objects);
        }
    }
}
