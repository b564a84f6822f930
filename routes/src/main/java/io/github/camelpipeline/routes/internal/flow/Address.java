package io.github.camelpipeline.routes.internal.flow;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.camelpipeline.DeadLetterEndpoint;
import io.github.camelpipeline.PipelineEndpoint;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.step.StepSyntax;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.routes.internal.FailureText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.CatalogCamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.spi.PropertyConfigurerGetter;
import org.apache.camel.util.URISupport;
import org.jspecify.annotations.Nullable;

/**
 * An endpoint as a route names it. It prints without options or passwords.
 *
 * @param path with the placeholders filled that can be
 * @param options text, or objects where the route was given a ready endpoint
 */
public record Address(String scheme, String path, String shown, Map<String, Object> options) {
    /** The value of a property that was not given. */
    public static final String UNSET = "<unset:%s>";

    public static Address of(CamelContext context, String uri, @Nullable Endpoint ready) {
        return of(new Placeholders(context), uri, ready);
    }

    static Address of(Placeholders placeholders, String uri, @Nullable Endpoint ready) {
        String scheme = uri.contains(":") ? uri.substring(0, uri.indexOf(':')) : uri;
        // A placeholder may be optional, or have a default with a colon.
        int query = Placeholders.PLACEHOLDER
                .matcher(uri)
                .replaceAll(found -> "_".repeat(found.group().length()))
                .indexOf('?');
        String base = query < 0 ? uri : uri.substring(0, query);
        if (scheme.startsWith("{{") || scheme.contains("?")) {
            String filled = placeholders.fill(uri);
            return filled.equals(uri) ? new Address("", base, base, Map.of()) : of(placeholders, filled, ready);
        }
        String path = ready instanceof PipelineEndpoint table
                ? table.getTable()
                : ready instanceof DeadLetterEndpoint letters
                        ? letters.getName()
                        : base.substring(Math.min(base.length(), scheme.length() + 1))
                                .replaceFirst("^//", "");
        Map<String, Object> options = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        try {
            URISupport.parseQuery(query < 0 ? "" : uri.substring(query + 1))
                    .forEach((name, value) -> options.put(
                            name.contains(".") ? name : name.replace("-", ""),
                            value instanceof List<?> repeated
                                    ? repeated.stream()
                                            .map(each -> plain(placeholders, each))
                                            .collect(Collectors.joining(","))
                                    : plain(placeholders, value)));
        } catch (java.net.URISyntaxException e) {
            throw new SetupException("The options of an endpoint " + scheme
                    + " cannot be read: put RAW(...) around a value with & or %");
        }
        // Camel leaves out an option whose optional placeholder has no value.
        if (uri.contains("{{?") || uri.contains("%7B%7B%3F")) {
            options.values().removeIf(""::equals);
        }
        if (ready != null && scheme.startsWith("pipeline")) {
            readOptions(placeholders.context(), scheme, ready, options);
        }
        String own = scheme.startsWith("pipeline") ? placeholders.fill(path.replace("%20", " ")) : path;
        return new Address(
                scheme,
                placeholders.fill(own),
                FailureText.withoutPasswords("://" + own).substring(3),
                options);
    }

    private static String plain(Placeholders placeholders, Object value) {
        return withoutRaw(placeholders.fill(withoutRaw(value.toString())));
    }

    private static String withoutRaw(String value) {
        return value.replaceFirst("(?s)^RAW[({](.*)[)}]$", "$1");
    }

    private static void readOptions(CamelContext context, String scheme, Endpoint ready, Map<String, Object> options) {
        if (!(ready.getComponent().getEndpointPropertyConfigurer() instanceof PropertyConfigurerGetter getter)) {
            return;
        }
        catalog(context, scheme).path("properties").properties().forEach(option -> {
            Object value = getter.getOptionValue(ready, option.getKey(), false);
            if (value instanceof Map<?, ?> many && option.getValue().has("prefix")) {
                many.forEach((name, each) ->
                        options.put(option.getValue().get("prefix").asText() + name, each));
            } else if (value != null
                    && !(value instanceof Duration && option.getValue().has("defaultValue"))
                    && !option.getValue().path("label").asText().contains("scheduler")) {
                Object plain =
                        value instanceof Enum<?> constant ? constant.name().replace("_", "") : value;
                if (!plain.toString()
                        .equalsIgnoreCase(option.getValue().path("defaultValue").asText())) {
                    options.put(option.getKey(), plain);
                }
            }
        });
    }

    /** What Camel's catalog says of a scheme; a missing node if its component is not at hand. */
    public static JsonNode catalog(CamelContext context, String scheme) {
        try {
            return Json.MAPPER.readTree(
                    Objects.toString(((CatalogCamelContext) context).getComponentParameterJsonSchema(scheme), ""));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** An option as text; empty if it is not set. */
    public String text(String option) {
        return Objects.toString(options.get(option), "");
    }

    public boolean has(String option) {
        return !text(option).isEmpty() && !text(option).equalsIgnoreCase("false");
    }

    public long number(String option, long otherwise) {
        return text(option).matches("-?\\d{1,18}") ? Long.parseLong(text(option)) : otherwise;
    }

    /** The options with a prefix, by the rest of their names. */
    public Map<String, String> prefixed(String prefix) {
        Map<String, String> found = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        options.keySet().stream()
                .filter(name -> name.startsWith(prefix))
                .forEach(name -> found.put(name.substring(prefix.length()), text(name)));
        return found;
    }

    /** For a cleanse or convert step, each column's operations. */
    public Map<String, Object> operations() {
        return StepSyntax.operations(prefixed("column."), text("columns"));
    }

    /** Whether it leads to another route of this context. */
    public boolean isCall() {
        return scheme.equals("direct") || scheme.equals("seda");
    }

    public boolean isRowStep() {
        return scheme.matches("pipeline-(cleanse|convert|lookup|transform)");
    }

    public boolean isTable() {
        return scheme.equals("pipeline");
    }

    /** Whether it is a step of camel-sql or camel-jdbc. */
    public boolean isSql() {
        return scheme.matches("sql|sql-stored|jdbc|spring-jdbc");
    }

    public boolean isOpenFga() {
        return scheme.equals("pipeline-openfga");
    }

    /** Whether a route that starts here gets batches of rows, each in a scope. */
    public boolean isReader() {
        return isTable() || isDeadLetters() || isOpenFga();
    }

    public boolean isDeadLetters() {
        return scheme.equals("pipeline-dead-letter");
    }

    public boolean isSame(Address other) {
        return scheme.equals(other.scheme) && path.equals(other.path);
    }

    @Override
    public String toString() {
        return scheme.isEmpty() ? shown : scheme + ":" + shown;
    }
}
