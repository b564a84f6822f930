package io.github.camelpipeline.cli.compatibility;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.Component;
import org.apache.camel.Endpoint;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.RouteTemplateDefinition;
import org.apache.camel.model.RouteTemplateParameterDefinition;
import org.apache.camel.spi.PropertyConfigurerGetter;

/** Describes what a route can name: endpoints with their options and headers, Kamelets, and route templates. */
final class CamelSurface {
    private static final Map<String, String> CATALOG_SECTIONS =
            Map.of("componentProperties", "component option ", "properties", "option ", "headers", "header ");

    private CamelSurface() {}

    /** Takes the JSON that Camel's build plugin generates for each component. */
    static Surface ofEndpoints(List<String> catalogs) throws IOException {
        Surface surface = new Surface();
        for (String text : catalogs) {
            JsonNode catalog = new JsonMapper().readTree(text);
            JsonNode component = catalog.path("component");
            String scheme = component.path("scheme").asText();
            surface.add(scheme, "syntax " + component.path("syntax").asText(), List.of());
            if (!component.path("producerOnly").asBoolean()) {
                surface.add(scheme, "consumer", List.of());
            }
            if (!component.path("consumerOnly").asBoolean()) {
                surface.add(scheme, "producer", List.of());
            }
            CATALOG_SECTIONS.forEach((section, kind) -> catalog.path(section)
                    .properties()
                    .forEach(option -> surface.add(scheme, kind + option.getKey(), optionTraits(option.getValue()))));
        }
        return surface;
    }

    private static List<String> optionTraits(JsonNode option) {
        List<String> traits = traits(option, option.path("required").asBoolean(), "defaultValue");
        String javaType = option.path("javaType").asText();
        if (!JavaSurface.namesInternalType(javaType)) {
            traits.add("type " + javaType);
        }
        if (option.has("prefix")) {
            traits.add("prefix " + option.get("prefix").asText());
        }
        return traits;
    }

    /** The catalog's default comes from an annotation, so it stays the same when only a field's first value changes. */
    static Surface ofDefaults(List<String> catalogs, CamelContext context) throws Exception {
        Surface surface = new Surface();
        for (String text : catalogs) {
            JsonNode catalog = new JsonMapper().readTree(text);
            String scheme = catalog.at("/component/scheme").asText();
            Component component = context.getComponent(scheme);
            Endpoint endpoint = component.createEndpoint(scheme + ":sample");
            var ofComponent = (PropertyConfigurerGetter) component.getComponentPropertyConfigurer();
            var ofEndpoint = (PropertyConfigurerGetter) component.getEndpointPropertyConfigurer();
            for (String name : withDefault(catalog.path("componentProperties"))) {
                surface.add(scheme, "component option " + name, value(ofComponent, component, name));
            }
            for (String name : withDefault(catalog.path("properties"))) {
                surface.add(scheme, "option " + name, value(ofEndpoint, endpoint, name));
            }
        }
        return surface;
    }

    private static List<String> withDefault(JsonNode options) {
        return options.propertyStream()
                .filter(option -> option.getValue().has("defaultValue"))
                .map(Map.Entry::getKey)
                .toList();
    }

    private static List<String> value(PropertyConfigurerGetter getter, Object target, String option) {
        Object value = getter.getOptionValue(target, option, false);
        return List.of(value == null ? "unset" : "default " + Surface.quote(value));
    }

    static Surface ofKamelets(List<String> files) throws IOException {
        Surface surface = new Surface();
        for (String text : files) {
            JsonNode kamelet = new YAMLMapper().readTree(text);
            String name = kamelet.at("/metadata/name").asText();
            JsonNode definition = kamelet.at("/spec/definition");
            List<String> required = texts(definition.path("required"));
            surface.add(name);
            definition.path("properties").properties().forEach(property -> {
                List<String> traits = traits(property.getValue(), required.contains(property.getKey()), "default");
                traits.add("type " + property.getValue().path("type").asText());
                surface.add(name, "property " + property.getKey(), traits);
            });
        }
        return surface;
    }

    static Surface ofTemplates(RouteBuilder templates) throws Exception {
        Surface surface = new Surface();
        try (DefaultCamelContext context = new DefaultCamelContext()) {
            context.addRoutes(templates);
            for (RouteTemplateDefinition template : context.getRouteTemplateDefinitions()) {
                surface.add(template.getId());
                for (RouteTemplateParameterDefinition parameter : template.getTemplateParameters()) {
                    surface.add(
                            template.getId(),
                            "parameter " + parameter.getName(),
                            Surface.setting(parameter.isRequired(), parameter.getDefaultValue(), List.of()));
                }
            }
        }
        return surface;
    }

    private static List<String> traits(JsonNode setting, boolean required, String defaultField) {
        String defaultValue =
                setting.has(defaultField) ? setting.get(defaultField).asText() : null;
        return Surface.setting(required, defaultValue, texts(setting.path("enum")));
    }

    private static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }
}
