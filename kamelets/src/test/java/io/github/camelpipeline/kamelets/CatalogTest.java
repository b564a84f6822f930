package io.github.camelpipeline.kamelets;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.camelpipeline.PipelineComponent;
import io.github.camelpipeline.internal.value.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** The rules of Camel's Kamelet catalog, and agreement with the endpoints' own metadata. */
class CatalogTest {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{\\??(\\w+)}}");

    static List<Path> files() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/main/resources/kamelets"))) {
            return files.sorted().toList();
        }
    }

    private static JsonNode read(Path file) {
        try {
            return Json.MAPPER.valueToTree(
                    new Load(LoadSettings.builder().build()).loadFromString(Files.readString(file)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void titlesAndDescriptionsAreUniqueAndTheVersionIsThePoms() throws IOException {
        List<JsonNode> all = files().stream().map(CatalogTest::read).toList();
        String version = Files.readString(Path.of("pom.xml")).replaceFirst("(?s).*?<version>(.*?)</version>.*", "$1");

        assertThat(all)
                .extracting(kamelet -> kamelet.at("/spec/definition/title"))
                .doesNotHaveDuplicates();
        assertThat(all)
                .extracting(kamelet -> kamelet.at("/spec/definition/description"))
                .doesNotHaveDuplicates();
        assertThat(all)
                .extracting(kamelet -> kamelet.at("/metadata/annotations")
                        .path("camel.apache.org/catalog.version")
                        .asText())
                .containsOnly(version);
    }

    @ParameterizedTest
    @MethodSource("files")
    void eachFollowsTheCatalogsRules(Path file) {
        JsonNode kamelet = read(file);
        String name = kamelet.at("/metadata/name").asText();
        String type = kamelet.at("/metadata/labels")
                .required("camel.apache.org/kamelet.type")
                .asText();
        JsonNode definition = kamelet.at("/spec/definition");
        String template = kamelet.at("/spec/template").toString();

        assertThat(file).hasFileName(name + ".kamelet.yaml");
        assertThat(type).isIn("source", "sink", "action");
        assertThat(name).endsWith("-" + type);
        assertThat(definition.path("title").asText().toLowerCase(Locale.ROOT)).endsWith(" " + type);
        assertThat(definition.path("type").asText()).isEqualTo("object");
        assertThat(kamelet.at("/metadata/annotations").fieldNames())
                .toIterable()
                .contains("camel.apache.org/kamelet.icon", "camel.apache.org/provider");
        assertThat(template).contains(type.equals("source") ? "kamelet:sink" : "kamelet:source");
        assertThat(Json.texts(kamelet.at("/spec/dependencies")))
                .isNotEmpty()
                .allMatch(dependency -> dependency.matches("camel:[\\w-]+|mvn:[^:]+:[^:]+:[^:]+"));
        assertThat(definition.path("properties").fieldNames())
                .toIterable()
                .hasSameElementsAs(PLACEHOLDER
                        .matcher(template)
                        .results()
                        .map(found -> found.group(1))
                        .toList());
        definition.path("properties").properties().forEach(property -> {
            assertThat(property.getValue().path("title").asText()).matches("(?!(The|An?) )\\p{Lu}.*");
            assertThat(property.getValue().path("description").asText()).isNotBlank();
            if (property.getKey().matches("(?i).*password")) {
                assertThat(property.getValue())
                        .asString()
                        .contains("\"format\":\"password\"", "urn:camel:group:credentials");
            }
        });
    }

    @ParameterizedTest
    @MethodSource("files")
    void eachPropertyIsTheEndpointsOptionOfItsNameAndType(Path file) throws IOException {
        JsonNode kamelet = read(file);
        JsonNode endpoint = kamelet.at("/spec/template").findParent("parameters");
        String scheme = endpoint.get("uri").asText().replaceFirst(":.*", "").replace("dataformat", "pipeline");
        JsonNode options = Json.MAPPER
                .readTree(PipelineComponent.class.getResourceAsStream("/META-INF/io/github/camelpipeline/"
                        + (scheme.endsWith("openfga") ? "openfga/" : "") + scheme + ".json"))
                .get("properties");

        assertThat(endpoint.get("parameters").properties())
                .filteredOn(given -> given.getValue().asText().contains("{{"))
                .isNotEmpty()
                .allSatisfy(given -> {
                    JsonNode option = options.required(given.getKey());
                    JsonNode property =
                            kamelet.at("/spec/definition/properties").required(given.getKey());
                    assertThat(given.getValue().asText()).contains(given.getKey() + "}}");
                    assertThat(property.get("type").asText())
                            .isEqualTo(option.get("type").asText().replaceFirst("duration|enum|object", "string"));
                    assertThat(property.path("enum").toString())
                            .isEqualToIgnoringCase(option.path("enum").toString());
                });
    }
}
