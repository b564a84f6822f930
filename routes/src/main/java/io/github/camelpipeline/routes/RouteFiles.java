package io.github.camelpipeline.routes;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.file.Formats;
import io.github.camelpipeline.routes.internal.job.JobCounters;
import io.github.camelpipeline.routes.internal.job.StagedJob;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apache.camel.main.BaseMainSupport;
import org.apache.camel.main.Main;
import org.apache.camel.main.MainListenerSupport;

/** Runs Camel routes from YAML or XML files. The DSL and the components that they use must be on the class path. */
public final class RouteFiles {
    private RouteFiles() {}

    /** Starts the routes. The properties fill their placeholders, and may be Camel Main's own options. */
    public static Job start(List<Path> files, Map<String, String> properties) {
        Main main = new Main();
        List<Path> routes = files.stream()
                .filter(file -> !file.toString().endsWith(".properties"))
                .toList();
        main.configure()
                .withRoutesIncludePattern(
                        routes.isEmpty()
                                ? "false"
                                : routes.stream().map(RouteFiles::location).collect(Collectors.joining(",")))
                .addRoutesBuilder(new PipelineTemplates());
        files.stream()
                .filter(file -> !routes.contains(file))
                .map(RouteFiles::properties)
                .forEach(read ->
                        read.forEach((name, value) -> main.addOverrideProperty(name.toString(), value.toString())));
        properties.forEach(main::addOverrideProperty);
        main.addMainListener(new MainListenerSupport() {
            @Override
            public void beforeConfigure(BaseMainSupport configured) {
                JobCounters.watch(configured.getCamelContext());
            }
        });
        try {
            main.start();
            if (main.getCamelContext().getRoutes().isEmpty()) {
                throw new SetupException("There is no route in " + files);
            }
            return StagedJob.ofRunningRoutes(
                    main.getCamelContext(), JobCounters.of(main.getCamelContext()), main::stop);
        } catch (RuntimeException e) {
            main.stop();
            throw e;
        }
    }

    private static Properties properties(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new OptionException("There is no file " + file);
        }
        try {
            Properties properties = new Properties();
            properties.load(new StringReader(Formats.text(file)));
            return properties;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The file as Camel's loader takes it. */
    public static String location(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new OptionException("There is no route file " + file);
        }
        if (!file.toString().matches(".*\\.(yaml|xml)")) {
            throw new OptionException("The name of route file " + file + " must end in .yaml or .xml");
        }
        if (file.toString().matches(".*[,*?].*")) {
            throw new OptionException(
                    "Camel would read the path " + file + " as a pattern: rename it without , * and ?");
        }
        return "file:" + file;
    }
}
