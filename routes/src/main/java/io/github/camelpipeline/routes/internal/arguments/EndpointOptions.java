package io.github.camelpipeline.routes.internal.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.camelpipeline.PipelineComponent;
import io.github.camelpipeline.PipelineEndpoint;
import io.github.camelpipeline.internal.database.schema.Names;
import io.github.camelpipeline.internal.step.Nearest;
import io.github.camelpipeline.routes.OptionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.camel.spi.PropertyConfigurer;

/** Sets a user's options on an endpoint. They never pass through a URI, so no character in them needs escaping. */
public final class EndpointOptions {
    /** The end of a copy that an endpoint serves, and the label of the options that only the other end takes. */
    public enum Side {
        READER("producer"),
        WRITER("consumer"),
        FILE("consumer");

        private final String foreignLabel;

        Side(String foreignLabel) {
            this.foreignLabel = foreignLabel;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Options that the user may not set. A checkpoint outside the target could not commit together with the rows. */
    private static final Pattern SET_BY_COPY =
            Pattern.compile("(?i)table|(checkpoint)?(dataSource|url|username|password)|checkpointDirectory");

    private final JsonNode catalog;

    public EndpointOptions() {
        try (InputStream json =
                PipelineComponent.class.getResourceAsStream("/META-INF/io/github/camelpipeline/pipeline.json")) {
            catalog = new ObjectMapper().readTree(json).required("properties");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether it is an option of a file. */
    public boolean isForFile(String name) {
        return catalog.properties().stream()
                .anyMatch(option -> option.getKey().equalsIgnoreCase(name)
                        && option.getValue().path("label").asText().contains("file"));
    }

    /** Adds an option to the map. Only columnSpec may be given twice with different values, which are then joined. */
    public static void put(Map<String, String> options, String option, String value) {
        if (option.equalsIgnoreCase("columnSpec")) {
            options.merge("columnSpec", value, (first, next) -> first + "\n" + next);
            return;
        }
        String earlier = options.put(option, value);
        if (earlier != null && !earlier.equals(value)) {
            throw new OptionException("The option " + option + " is given twice, with different values");
        }
    }

    public void apply(PipelineEndpoint endpoint, Side side, Map<String, String> options) {
        PropertyConfigurer configurer = endpoint.getComponent().getEndpointPropertyConfigurer();
        Map<String, Map<String, Object>> prefixed = new LinkedHashMap<>();
        options.forEach((name, text) -> {
            JsonNode option = catalog.get(keyOf(side, name));
            String value = EnvironmentVariables.resolve(text);
            if (option.has("prefix")) {
                String prefix = option.get("prefix").asText();
                if (name.length() <= prefix.length()) {
                    throw new OptionException(
                            "Write the " + side + "'s option " + name + " as " + prefix + "NAME=VALUE");
                }
                prefixed.computeIfAbsent(keyOf(side, name), unused -> new LinkedHashMap<>())
                        .put(name.substring(prefix.length()), value);
                return;
            }
            try {
                configurer.configure(endpoint.getCamelContext(), endpoint, name, value, true);
            } catch (RuntimeException e) {
                String wanted = option.has("enum")
                        ? "one of "
                                + option.get("enum")
                                        .toString()
                                        .replaceAll("[\\[\\]\"]", "")
                                        .replace(",", ", ")
                        : "a value of type " + option.path("type").asText();
                throw new OptionException("The " + side + "'s option " + name + " takes " + wanted + ", not " + text);
            }
        });
        prefixed.forEach(
                (name, values) -> configurer.configure(endpoint.getCamelContext(), endpoint, name, values, true));
    }

    private String keyOf(Side side, String name) {
        if (SET_BY_COPY.matcher(name).matches()) {
            throw new OptionException("The command sets the " + side + "'s option " + name
                    + " itself: name databases, users and passwords in its URLs");
        }
        List<Map.Entry<String, JsonNode>> known = catalog.properties().stream()
                .filter(option -> !option.getValue().path("label").asText().contains(side.foreignLabel))
                .filter(option -> !SET_BY_COPY.matcher(option.getKey()).matches())
                .filter(option -> option.getValue().path("label").asText().contains("file") == (side == Side.FILE))
                .toList();
        return Names.match(name, known, Map.Entry::getKey)
                .or(() -> known.stream()
                        .filter(option -> option.getValue().has("prefix")
                                && name.startsWith(
                                        option.getValue().get("prefix").asText()))
                        .findFirst())
                .map(Map.Entry::getKey)
                .orElseThrow(() -> new OptionException("The " + side + " has no option " + name
                        + Nearest.hint(
                                name, known.stream().map(Map.Entry::getKey).toList()) + " Its main options are "
                        + known.stream()
                                .filter(option -> !option.getValue()
                                        .path("group")
                                        .asText()
                                        .matches(".*advanced.*|scheduler"))
                                .map(Map.Entry::getKey)
                                .filter(option -> !option.equals("sendEmptyMessageWhenIdle"))
                                .collect(Collectors.joining(", "))));
    }
}
