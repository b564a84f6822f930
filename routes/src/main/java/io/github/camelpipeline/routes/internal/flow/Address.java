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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{[^{}]*}}");

    public static Address of(CamelContext context, String uri, @Nullable Endpoint ready) {
        String scheme = uri.contains(":") ? uri.substring(0, uri.indexOf(':')) : uri;
        // A placeholder may be optional, or have a default with a colon.
        int query = PLACEHOLDER
                .matcher(uri)
                .replaceAll(found -> "_".repeat(found.group().length()))
                .indexOf('?');
        String base = query < 0 ? uri : uri.substring(0, query);
        if (scheme.startsWith("{{") || scheme.contains("?")) {
            String filled = fill(context, uri);
            return filled.equals(uri) ? new Address("", base, base, Map.of()) : of(context, filled, ready);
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
                                            .map(each -> plain(context, each))
                                            .collect(Collectors.joining(","))
                                    : plain(context, value)));
        } catch (java.net.URISyntaxException e) {
            throw new SetupException("The options of an endpoint " + scheme
                    + " cannot be read: put RAW(...) around a value with & or %");
        }
        if (ready != null && scheme.startsWith("pipeline")) {
            readOptions(context, scheme, ready, options);
        }
        String own = scheme.startsWith("pipeline") ? fill(context, path.replace("%20", " ")) : path;
        return new Address(
                scheme,
                fill(context, own),
                FailureText.withoutPasswords("://" + own).substring(3),
                options);
    }

    private static String plain(CamelContext context, Object value) {
        return fill(context, value.toString().replaceFirst("(?s)^RAW[({](.*)[)}]$", "$1"));
    }

    private static String fill(CamelContext context, String text) {
        return PLACEHOLDER.matcher(text).replaceAll(found -> {
            try {
                return Matcher.quoteReplacement(Objects.toString(context.resolvePropertyPlaceholders(found.group()), "")
                        .replaceAll(UNSET.formatted("(.*)"), "{{$1}}"));
            } catch (IllegalArgumentException e) {
                return Matcher.quoteReplacement(found.group());
            }
        });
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
        return options.containsKey(option) && !text(option).equalsIgnoreCase("false");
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
