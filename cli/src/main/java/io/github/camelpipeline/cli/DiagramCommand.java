package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.flow.Diagram;
import io.github.camelpipeline.routes.flow.RouteModel;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(name = "diagram", description = "Print route files as a Mermaid flowchart, or as indented text.")
final class DiagramCommand implements Callable<Integer> {
    enum Format {
        MERMAID,
        TEXT
    }

    private final Console console;

    @CommandLine.Mixin
    RouteOptions routes = new RouteOptions();

    @Option(names = "--format", paramLabel = "mermaid|text", description = "Default: mermaid.")
    Format format = Format.MERMAID;

    DiagramCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws Exception {
        try (RouteModel model = routes.model()) {
            console.data().print(format == Format.TEXT ? Diagram.text(model) : Diagram.mermaid(model));
            console.data().flush();
            return ExitCode.OK;
        }
    }
}
