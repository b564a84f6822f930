package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.RouteFiles;
import io.github.camelpipeline.routes.check.PipelineCheck;
import io.github.camelpipeline.routes.flow.RouteModel;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "run",
        description = "Run Camel routes from YAML or XML files, or templates from .properties files.",
        footer = "%nIt ends when all readers read once and have finished, and otherwise on Ctrl-C.")
final class RunCommand implements Callable<Integer> {
    private final Watcher watcher;

    @CommandLine.Mixin
    RouteOptions routes = new RouteOptions();

    @CommandLine.Mixin
    WebOptions web = new WebOptions();

    @Option(names = "--check", description = "Check the routes first, and run them only if there is no error.")
    boolean check;

    RunCommand(Watcher watcher) {
        this.watcher = watcher;
    }

    @Override
    public Integer call() throws Exception {
        if (check) {
            try (RouteModel model = routes.model()) {
                PipelineCheck.of(model).require();
            }
        }
        return web.watch(watcher, Work.RUN, () -> RouteFiles.start(routes.files, routes.properties));
    }
}
