package io.github.camelpipeline.routes.internal.flow;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.support.LocalBeanRegistry;

/** Fills placeholders from a template's parameters, and then from the context. Those with no value stay. */
final class Placeholders {
    static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{([^{}]*)}}");

    private final CamelContext context;
    private final Map<String, String> parameters = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    Placeholders(CamelContext context) {
        this.context = context;
    }

    /** For a route, which a template may have made. */
    static Placeholders of(CamelContext context, RouteDefinition route) {
        Placeholders global = new Placeholders(context);
        Placeholders own = new Placeholders(context);
        if (route.getTemplateParameters() != null) {
            route.getTemplateParameters().forEach((name, value) -> {
                if (value != null) {
                    own.set(name, global.fill(value.toString()));
                }
            });
        }
        if (route.getRouteTemplateContext() != null
                && route.getRouteTemplateContext().getLocalBeanRepository() instanceof LocalBeanRegistry beans) {
            beans.keys().forEach(name -> own.set(name, localBean(name, route.getId())));
        }
        return own;
    }

    /** Each use of a template has beans of its own, so their names must not compare as equal. */
    static String localBean(String name, String owner) {
        return "{{" + name + " of " + owner + "}}";
    }

    CamelContext context() {
        return context;
    }

    void set(String name, String value) {
        parameters.put(name.replace("-", ""), value);
    }

    boolean has(String name) {
        return parameters.containsKey(name.replace("-", ""));
    }

    String fill(String text) {
        return PLACEHOLDER.matcher(text).replaceAll(found -> {
            String name = found.group(1).replaceFirst("^\\?", "").replaceFirst("(?s):.*", "");
            String given = parameters.get(name.replace("-", ""));
            return Matcher.quoteReplacement(given != null ? given : fromContext(found.group()));
        });
    }

    private String fromContext(String placeholder) {
        try {
            return Objects.toString(context.resolvePropertyPlaceholders(placeholder), "")
                    .replaceAll(Address.UNSET.formatted("(.*?)"), "{{$1}}");
        } catch (IllegalArgumentException e) {
            return placeholder;
        }
    }
}
