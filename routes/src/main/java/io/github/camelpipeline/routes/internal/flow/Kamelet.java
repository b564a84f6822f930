package io.github.camelpipeline.routes.internal.flow;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Component;
import org.apache.camel.model.RouteTemplateDefinition;
import org.apache.camel.model.RouteTemplateParameterDefinition;
import org.apache.camel.spi.PropertyConfigurerGetter;
import org.apache.camel.util.StringHelper;
import org.jspecify.annotations.Nullable;

/** One use of a Kamelet: its template, and the values of its parameters. */
record Kamelet(RouteTemplateDefinition template, Placeholders parameters) {
    /**
     * Empty if its template is not at hand.
     *
     * @param use tells this use from every other
     */
    static Optional<Kamelet> at(CamelContext context, Address address, String use) {
        String[] path = address.path().split("/", 2);
        String id = address.has("templateId") ? address.text("templateId") : path[0];
        String routeId = address.has("routeId") ? address.text("routeId") : path.length > 1 ? path[1] : "";
        return Templates.find(context, id, address.has("location") ? address.text("location") : location(context))
                .map(template -> new Kamelet(template, parameters(context, template, routeId, address, use)));
    }

    /** The required parameters that have no value. */
    List<String> missing() {
        return Templates.parameters(template).stream()
                .filter(parameter -> parameter.isRequired() && !parameters.has(parameter.getName()))
                .map(RouteTemplateParameterDefinition::getName)
                .toList();
    }

    private static String location(CamelContext context) {
        return context.getPropertiesComponent()
                .resolveProperty("camel.component.kamelet.location")
                .orElseGet(() -> Objects.toString(componentOption(context, "location"), "classpath:kamelets"));
    }

    /** This module does not depend on the Kamelet component, and so asks it by name. */
    private static @Nullable Object componentOption(CamelContext context, String name) {
        Component component = context.hasComponent("kamelet") != null
                ? context.hasComponent("kamelet")
                : context.getRegistry().lookupByNameAndType("kamelet", Component.class);
        return component != null && component.getComponentPropertyConfigurer() instanceof PropertyConfigurerGetter get
                ? get.getOptionValue(component, name, false)
                : null;
    }

    /** Each source of values overrides those before it, as in Camel. */
    private static Placeholders parameters(
            CamelContext context, RouteTemplateDefinition template, String routeId, Address address, String use) {
        Placeholders global = new Placeholders(context);
        Placeholders own = new Placeholders(context);
        String id = template.getId();
        Templates.parameters(template).stream()
                .filter(parameter -> parameter.getDefaultValue() != null)
                .forEach(parameter -> own.set(parameter.getName(), global.fill(parameter.getDefaultValue())));
        boolean configured = fromComponent(own, "template", id);
        configured |= fromComponent(own, "route", routeId);
        if (!configured) {
            fromProperties(own, "camel.kamelet." + id + ".");
            fromProperties(own, "camel.kamelet." + id + "." + routeId + ".");
        }
        for (RouteTemplateParameterDefinition parameter : Templates.parameters(template)) {
            Stream.of(id, id + "_" + routeId)
                    .flatMap(owner -> Stream.of(parameter.getName(), StringHelper.camelCaseToDash(parameter.getName()))
                            .map(name -> "CAMEL_KAMELET_" + owner + "_" + name))
                    .map(name -> System.getenv(name.toUpperCase(Locale.ROOT).replaceAll("[-.]", "_")))
                    .filter(Objects::nonNull)
                    .forEach(value -> own.set(parameter.getName(), value));
        }
        address.options().keySet().forEach(name -> own.set(name, address.text(name)));
        Templates.beans(template).forEach(name -> own.set(name, Placeholders.localBean(name, use)));
        own.set("templateId", id);
        own.set("routeId", routeId.isEmpty() ? id + "-" + use : routeId);
        return own;
    }

    private static boolean fromComponent(Placeholders own, String kind, String id) {
        if (componentOption(own.context(), kind + "Properties") instanceof Map<?, ?> all
                && all.get(id) instanceof Map<?, ?> values) {
            values.forEach((name, value) -> own.set(name.toString(), value.toString()));
            return !values.isEmpty();
        }
        boolean dashed = fromProperties(own, "camel.component.kamelet." + kind + "-properties[" + id + "].");
        return fromProperties(own, "camel.component.kamelet." + kind + "Properties[" + id + "].") || dashed;
    }

    private static boolean fromProperties(Placeholders own, String prefix) {
        Placeholders global = new Placeholders(own.context());
        Map<Object, Object> found =
                own.context().getPropertiesComponent().loadProperties(name -> name.startsWith(prefix));
        found.forEach(
                (name, value) -> own.set(name.toString().substring(prefix.length()), global.fill(value.toString())));
        return !found.isEmpty();
    }
}
