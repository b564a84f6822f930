package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.RouteFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = "Run Camel routes from YAML or XML files.",
        footer = "%nIt ends when all readers read once and have finished, and otherwise on Ctrl-C.")
final class RunCommand implements Callable<Integer> {
    private final Watcher watcher;

    @Parameters(arity = "1..*", paramLabel = "FILE", description = "A .yaml or .xml file of routes.")
    List<Path> files = new ArrayList<>();

    @Option(names = "--property", paramLabel = "KEY=VALUE", description = "The value of {{KEY}} in the routes.")
    Map<String, String> properties = new LinkedHashMap<>();

    RunCommand(Watcher watcher) {
        this.watcher = watcher;
    }

    @Override
    public Integer call() throws Exception {
        return watcher.watch(Work.RUN, () -> RouteFiles.start(files, properties));
    }
}
