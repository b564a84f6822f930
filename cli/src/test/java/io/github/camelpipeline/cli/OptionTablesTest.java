package io.github.camelpipeline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.camelpipeline.internal.value.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the manual to the catalog. With {@code -Dpipeline.docs.write}, it writes the reference page. */
class OptionTablesTest {
    private static final Path PAGE = Path.of("../docs/options.md");

    private static List<JsonNode> catalogs() throws IOException {
        List<JsonNode> all = new ArrayList<>();
        for (Path file : Stream.of(
                        "pipeline",
                        "pipeline-dead-letter",
                        "pipeline-cleanse",
                        "pipeline-convert",
                        "pipeline-lookup",
                        "pipeline-transform",
                        "pipeline-openfga")
                .map(scheme -> Path.of(scheme + ".json"))
                .toList()) {
            all.add(Json.MAPPER.readTree(OptionTablesTest.class.getResourceAsStream("/META-INF/io/github/camelpipeline/"
                    + (file.toString().contains("openfga") ? "openfga/" : "") + file)));
        }
        return all;
    }

    private static String table(String heading, JsonNode entries) {
        String rows = entries.properties().stream()
                .filter(entry -> !entry.getValue().path("description").asText().isEmpty() && !isCamels(entry))
                .map(entry -> "| `%s` | %s | %s | %s |\n"
                        .formatted(
                                entry.getValue().has("prefix")
                                        ? entry.getValue().get("prefix").asText() + "NAME"
                                        : entry.getKey(),
                                entry.getValue()
                                        .path("group")
                                        .asText()
                                        .replace(" (advanced)", "")
                                        .replace("consumer", "reader")
                                        .replace("producer", "writer"),
                                entry.getValue().path("defaultValue").asText().replaceFirst("(.+)", "`$1`"),
                                entry.getValue().get("description").asText().replace("|", "\\|")
                                        + (entry.getValue().has("enum")
                                                ? " One of "
                                                        + String.join(
                                                                        ", ",
                                                                        Json.texts(entry.getValue()
                                                                                .get("enum")))
                                                                .toLowerCase(Locale.ROOT)
                                                        + "."
                                                : "")))
                .collect(Collectors.joining());
        return rows.isEmpty() ? "" : "\n| " + heading + " | Group | Default | Meaning |\n|---|---|---|---|\n" + rows;
    }

    private static boolean isCamels(Map.Entry<String, JsonNode> option) {
        return option.getValue().path("group").asText().matches("scheduler|health")
                || option.getKey()
                        .matches(
                                "bridgeErrorHandler|exceptionHandler|exchangePattern|pollStrategy|lazyStartProducer|autowiredEnabled|sendEmptyMessageWhenIdle");
    }

    @Test
    void theReferenceIsWhatTheCatalogSays() throws IOException {
        StringBuilder page = new StringBuilder(
                "# Options and headers\n\nThis page is [generated](development.md#generated-code) from the endpoints' metadata. Camel's own options for polling, schedules and lazy\nstarts apply too.\n");
        for (JsonNode catalog : catalogs()) {
            page.append("\n## ")
                    .append(catalog.at("/component/syntax").asText())
                    .append("\n\n")
                    .append(catalog.at("/component/description").asText())
                    .append('\n');
            page.append(table("Option", catalog.path("properties")))
                    .append(table("Header", catalog.path("headers")))
                    .append(table("Option of the component", catalog.path("componentProperties")));
        }
        if (System.getProperty("pipeline.docs.write") != null) {
            Files.writeString(PAGE, page);
        }

        assertThat(PAGE)
                .as("docs/options.md is stale: run this test with -Dpipeline.docs.write")
                .content()
                .isEqualToNormalizingNewlines(page);
    }

    @Test
    void theGuidesNameOnlyOptionsThatExist() throws IOException {
        Set<String> known = catalogs().stream()
                .flatMap(catalog -> catalog.get("properties").properties().stream())
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
        List<String> named = new ArrayList<>();
        try (Stream<Path> pages = Files.list(PAGE.getParent())) {
            for (Path page : pages.filter(each -> each.toString().endsWith(".md") && !each.equals(PAGE))
                    .toList()) {
                Pattern.compile("(?m)^\\| Option.*\n((?:\\|.*\n)+)")
                        .matcher(Files.readString(page))
                        .results()
                        .flatMap(table -> Pattern.compile("(?m)^\\| `(\\w+)")
                                .matcher(table.group(1))
                                .results())
                        .forEach(option -> named.add(option.group(1)));
            }
        }

        assertThat(named).isNotEmpty().isSubsetOf(known);
    }
}
