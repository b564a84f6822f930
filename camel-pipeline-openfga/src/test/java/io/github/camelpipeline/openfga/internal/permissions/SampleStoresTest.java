package io.github.camelpipeline.openfga.internal.permissions;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.github.camelpipeline.openfga.SharedData;
import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.openfga.internal.model.Model;
import io.github.camelpipeline.openfga.internal.model.ModelFiles;
import io.github.camelpipeline.openfga.internal.model.Standing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The checks of OpenFGA's sample stores, against the unconditional permissions. */
class SampleStoresTest {
    private static final YAMLMapper YAML = new YAMLMapper();

    private final Map<String, Integer> counts = new TreeMap<>();
    private final List<String> wrong = new ArrayList<>();

    @Test
    void noCheckThatIsFalseHasARowAndOnlyAConditionWithholdsOne() throws IOException {
        try (Stream<Path> files = Files.walk(SharedData.require("sample-stores"))) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith(".fga.yaml")).toList()) {
                compare(file, YAML.readTree(file.toFile()));
            }
        }

        assertThat(wrong).isEmpty();
        assertThat(counts).hasToString("{false with no row=101, true with a row=183, true with no row=43}");
    }

    private static List<JsonNode> tuples(Path file, JsonNode holder) throws IOException {
        List<JsonNode> tuples = new ArrayList<>();
        holder.path("tuples").forEach(tuples::add);
        if (holder.has("tuple_file")) {
            YAML.readTree(file.resolveSibling(holder.get("tuple_file").asText()).toFile())
                    .forEach(tuples::add);
        }
        return tuples;
    }

    private void compare(Path file, JsonNode store) throws IOException {
        Model model = store.has("model")
                ? ModelFiles.read(file.toString(), unused -> store.get("model").asText())
                : ModelFiles.read(
                        file.resolveSibling(store.get("model_file").asText()).toString(),
                        location -> Files.readString(Path.of(location)));
        for (JsonNode test : store.path("tests")) {
            List<JsonNode> tuples = tuples(file, store);
            tuples.addAll(tuples(file, test));
            for (JsonNode check : test.path("check")) {
                check.get("assertions").properties().forEach(each -> {
                    Tuple asked = Tuple.of(
                            check.get("user").asText(),
                            each.getKey(),
                            check.get("object").asText());
                    boolean expected = each.getValue().asBoolean();
                    boolean row = hasRow(model, tuples, asked, false);
                    counts.merge(expected + (row ? " with a row" : " with no row"), 1, Integer::sum);
                    if (row != expected && (row || !hasRow(model, tuples, asked, true))) {
                        wrong.add(file + ": " + asked);
                    }
                });
            }
        }
    }

    private static boolean hasRow(Model model, List<JsonNode> tuples, Tuple asked, boolean conditionsHold) {
        Permissions permissions =
                new Permissions(model, new Question(asked.objectType(), asked.relation(), Set.of(), 1000, true));
        for (JsonNode key : tuples) {
            Tuple tuple = Tuple.of(
                    key.get("user").asText(),
                    key.get("relation").asText(),
                    key.get("object").asText());
            permissions.set(
                    tuple,
                    conditionsHold
                            ? Standing.CERTAIN
                            : model.standing(tuple, key.at("/condition/name").textValue()));
        }
        permissions.update();
        return ConformanceTest.grants(permissions.all().toList(), asked.userType(), asked.userId(), asked.objectId());
    }
}
