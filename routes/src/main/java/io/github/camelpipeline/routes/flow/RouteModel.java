package io.github.camelpipeline.routes.flow;

import io.github.camelpipeline.internal.file.Formats;
import io.github.camelpipeline.routes.OptionException;
import io.github.camelpipeline.routes.RouteFiles;
import io.github.camelpipeline.routes.internal.flow.Address;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;
import org.apache.camel.RouteConfigurationsBuilder;
import org.apache.camel.RoutesBuilder;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.support.PluginHelper;

/** The routes of YAML or XML files, read but not started. */
public final class RouteModel implements AutoCloseable {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{([\\w.-]+)}}");

    private final CamelContext context = new DefaultCamelContext();
    private final List<RouteDefinition> routes = new ArrayList<>();

    /** The properties fill placeholders. Those that they do not fill stay as they are. */
    public RouteModel(List<Path> files, Map<String, String> properties) throws Exception {
        properties.forEach(context.getPropertiesComponent()::addOverrideProperty);
        context.setSourceLocationEnabled(true);
        try {
            for (Path file : files) {
                if (file.toString().endsWith(".properties")) {
                    throw new OptionException(
                            file + " makes routes from templates, which can be run, but not checked or drawn");
                }
                RouteFiles.location(file);
                // Camel makes a file's beans as it reads it, and needs some value for each of their placeholders.
                PLACEHOLDER.matcher(Formats.text(file)).results().forEach(found -> context.getPropertiesComponent()
                        .addInitialProperty(found.group(1), Address.UNSET.formatted(found.group(1))));
            }
            context.start();
            List<RoutesBuilder> builders = new ArrayList<>();
            for (Path file : files) {
                builders.addAll(PluginHelper.getRoutesLoader(context)
                        .findRoutesBuilders(
                                PluginHelper.getResourceLoader(context).resolveResource(RouteFiles.location(file))));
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
        } catch (Exception e) {
            context.stop();
            throw e;
        }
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
