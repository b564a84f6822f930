package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.flow.RouteModel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The route files of a command, and the values of their placeholders. */
final class RouteOptions {
    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "A .yaml or .xml file of routes, or a .properties file.")
    List<Path> files = new ArrayList<>();

    @Option(names = "--property", paramLabel = "KEY=VALUE", description = "The value of {{KEY}} in the routes.")
    Map<String, String> properties = new LinkedHashMap<>();

    RouteModel model() throws Exception {
        return new RouteModel(files, properties);
    }
}
