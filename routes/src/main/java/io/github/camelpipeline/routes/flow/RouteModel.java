package io.github.camelpipeline.routes.flow;

import io.github.camelpipeline.internal.file.Formats;
import io.github.camelpipeline.routes.OptionException;
import io.github.camelpipeline.routes.PipelineTemplates;
import io.github.camelpipeline.routes.RouteFiles;
import io.github.camelpipeline.routes.internal.flow.Address;
import io.github.camelpipeline.routes.internal.flow.Templates;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.RouteConfigurationsBuilder;
import org.apache.camel.RoutesBuilder;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.spi.Resource;
import org.apache.camel.support.PluginHelper;

/** The routes of YAML or XML files, and those that these or properties files make from templates. None is started. */
public final class RouteModel implements AutoCloseable {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{([\\w.-]+)}}");

    private final CamelContext context = new DefaultCamelContext();
    private final List<RouteDefinition> routes = new ArrayList<>();

    /** The properties fill placeholders. Those that they do not fill stay as they are. */
    public RouteModel(List<Path> files, Map<String, String> properties) throws Exception {
        Map<String, String> all = new HashMap<>();
        Map<String, Path> makers = new HashMap<>();
        for (Path file : files) {
            if (isProperties(file)) {
                Map<String, String> read = properties(file);
                all.putAll(read);
                Templates.uses(read).keySet().forEach(id -> makers.put(id, file));
            }
        }
        all.putAll(properties);
        all.forEach(context.getPropertiesComponent()::addOverrideProperty);
        try {
            // Before locations are recorded, as the lines of a Java class would mean nothing in a finding.
            new PipelineTemplates().prepareModel(context);
            context.setSourceLocationEnabled(true);
            for (Path file : files) {
                if (!isProperties(file)) {
                    RouteFiles.location(file);
                }
                // Camel makes a file's beans as it reads it, and needs some value for each of their placeholders.
                PLACEHOLDER.matcher(Formats.text(file)).results().forEach(found -> context.getPropertiesComponent()
                        .addInitialProperty(found.group(1), Address.UNSET.formatted(found.group(1))));
            }
            context.start();
            List<RoutesBuilder> builders = new ArrayList<>();
            for (Path file : files) {
                if (!isProperties(file)) {
                    builders.addAll(PluginHelper.getRoutesLoader(context)
                            .findRoutesBuilders(resource(RouteFiles.location(file))));
                }
            }
            for (RoutesBuilder builder : builders) {
                if (builder instanceof RouteConfigurationsBuilder shared) {
                    shared.addRouteConfigurationsToCamelContext(context);
                }
            }
            // Camel would replace a route by another with its id, so they are never added to the context.
            for (RoutesBuilder builder : builders) {
                RouteBuilder own = (RouteBuilder) builder;
                own.prepareModel(context);
                routes.addAll(own.getRouteCollection().getRoutes());
            }
            addRoutesFromTemplates(builders, all, makers);
        } catch (Exception e) {
            context.stop();
            throw e;
        }
    }

    /** @param makers the properties file that makes each route, by the route's id */
    private void addRoutesFromTemplates(
            List<RoutesBuilder> builders, Map<String, String> properties, Map<String, Path> makers) {
        for (RoutesBuilder builder : builders) {
            RouteBuilder own = (RouteBuilder) builder;
            own.getTemplatedRouteCollection()
                    .getTemplatedRoutes()
                    .forEach(use -> routes.add(Templates.route(context, use, own.getResource())));
        }
        Templates.uses(properties)
                .forEach((id, parameters) -> routes.add(Templates.route(
                        context, id, parameters, makers.containsKey(id) ? resource("file:" + makers.get(id)) : null)));
    }

    private Resource resource(String location) {
        return PluginHelper.getResourceLoader(context).resolveResource(location);
    }

    private static boolean isProperties(Path file) {
        return file.toString().endsWith(".properties");
    }

    private static Map<String, String> properties(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new OptionException("There is no file " + file);
        }
        Properties read = new Properties();
        read.load(new StringReader(Formats.text(file)));
        return read.stringPropertyNames().stream().collect(Collectors.toMap(name -> name, read::getProperty));
    }

    public CamelContext context() {
        return context;
    }

    /** The routes in the order of the files. The context does not hold them. */
    public List<RouteDefinition> routes() {
        return List.copyOf(routes);
    }

    @Override
    public void close() {
        context.stop();
    }
}
