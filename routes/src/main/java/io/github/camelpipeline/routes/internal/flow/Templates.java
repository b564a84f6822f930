package io.github.camelpipeline.routes.internal.flow;

import io.github.camelpipeline.routes.OptionException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;
import org.apache.camel.model.ModelCamelContext;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.model.RouteTemplateDefinition;
import org.apache.camel.model.RouteTemplateParameterDefinition;
import org.apache.camel.model.RoutesDefinition;
import org.apache.camel.model.TemplatedRouteDefinition;
import org.apache.camel.spi.Resource;
import org.apache.camel.spi.RouteTemplateParameterSource;
import org.apache.camel.support.RouteTemplateHelper;
import org.jspecify.annotations.Nullable;

/** Makes routes from templates as Camel would, but does not add them to the context, which would start them. */
public final class Templates {
    private static final Pattern PROPERTY = Pattern.compile("(?i)camel\\.route-?template\\[([^]]+)]\\.(.+)");

    private Templates() {}

    /** A template of the context, or else from the class path or a folder. Other locations would need a connection. */
    static Optional<RouteTemplateDefinition> find(CamelContext context, String id, String locations) {
        ModelCamelContext model = (ModelCamelContext) context;
        for (String location : locations.split(",", -1)) {
            if (model.getRouteTemplateDefinition(id) != null || !location.matches("(classpath|file):.*|[^:]+")) {
                break;
            }
            try {
                RouteTemplateHelper.loadRouteTemplateFromLocation(context, null, id, location);
            } catch (Exception e) {
                // It may be at the next location. The parser's message is not passed on, as it may quote a password.
            }
        }
        return Optional.ofNullable(model.getRouteTemplateDefinition(id));
    }

    static List<RouteTemplateParameterDefinition> parameters(RouteTemplateDefinition template) {
        return Objects.requireNonNullElse(template.getTemplateParameters(), List.of());
    }

    static List<String> beans(RouteTemplateDefinition template) {
        return template.getTemplateBeans() == null
                ? List.of()
                : template.getTemplateBeans().stream()
                        .map(bean -> bean.getName())
                        .toList();
    }

    /** The route of a {@code templatedRoute} in a file. */
    public static RouteDefinition route(CamelContext context, TemplatedRouteDefinition use, Resource file) {
        Map<String, Object> given = new HashMap<>();
        if (use.getParameters() != null) {
            use.getParameters().forEach(parameter -> given.put(parameter.getName(), parameter.getValue()));
        }
        if (use.getBeans() != null) {
            String owner = Integer.toHexString(System.identityHashCode(use));
            use.getBeans().forEach(bean -> given.put(bean.getName(), Placeholders.localBean(bean.getName(), owner)));
        }
        return route(context, use.getRouteTemplateRef(), use.getRouteId(), given, file);
    }

    /** The routes that properties such as {@code camel.routeTemplate[orders].table} make, by their ids. */
    public static Map<String, Map<String, Object>> uses(Map<String, String> properties) {
        Map<String, Map<String, Object>> uses = new TreeMap<>();
        properties.forEach((name, value) -> {
            Matcher parts = PROPERTY.matcher(name);
            if (parts.matches()) {
                uses.computeIfAbsent(parts.group(1), id -> new HashMap<>()).put(parts.group(2), value);
            }
        });
        return uses;
    }

    /** The route of one of those uses. */
    public static RouteDefinition route(
            CamelContext context, String routeId, Map<String, Object> given, @Nullable Resource file) {
        Object template = given.getOrDefault("templateId", given.get("template-id"));
        if (template == null) {
            throw new OptionException(
                    "Route " + routeId + " names no template: set camel.routeTemplate[" + routeId + "].templateId");
        }
        return route(context, template.toString(), routeId, given, file);
    }

    /** The routes that a context will make from its sources of parameters when it starts. */
    static List<RouteDefinition> pending(CamelContext context) {
        List<RouteDefinition> routes = new ArrayList<>();
        if (!context.isStarted()) {
            for (RouteTemplateParameterSource source :
                    context.getRegistry().findByType(RouteTemplateParameterSource.class)) {
                source.routeIds().stream()
                        .filter(id -> ((ModelCamelContext) context).getRouteDefinition(id) == null)
                        .forEach(id -> routes.add(route(context, id, source.parameters(id), null)));
            }
        }
        return routes;
    }

    private static RouteDefinition route(
            CamelContext context,
            String templateId,
            @Nullable String routeId,
            Map<String, Object> given,
            @Nullable Resource file) {
        Placeholders global = new Placeholders(context);
        RouteTemplateDefinition template = find(
                        context, global.fill(templateId), global.fill(Objects.toString(given.get("location"), "")))
                .orElseThrow(() -> new OptionException(
                        "There is no route template " + templateId + ": correct the name, or add its file"));
        RouteDefinition route = template.asRouteDefinition();
        Map<String, Object> values = new HashMap<>(given);
        route.setTemplateParameters(values);
        Placeholders known = Placeholders.of(context, route);
        for (RouteTemplateParameterDefinition parameter : parameters(template)) {
            if (!known.has(parameter.getName()) && parameter.getDefaultValue() != null) {
                values.put(parameter.getName(), parameter.getDefaultValue());
            } else if (!known.has(parameter.getName()) && parameter.isRequired()) {
                throw new OptionException(
                        "The route template " + templateId + " needs the parameter " + parameter.getName());
            }
        }
        beans(template).forEach(name -> values.put(name, Placeholders.localBean(name, route.getNodePrefixId())));
        if (routeId != null) {
            route.setId(routeId);
        }
        RoutesDefinition holder = new RoutesDefinition();
        holder.setCamelContext(context);
        // The steps have the line numbers of the template's file.
        holder.setResource(template.getResource() != null ? template.getResource() : file);
        holder.prepareRoute(route);
        return route;
    }
}
