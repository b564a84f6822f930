package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.foldda.FolddaImport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;

@Command(
        name = "import-foldda",
        description = "Print a YAML route for the settings of Foldda's database reader and writer.")
final class ImportFolddaCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "An XML file with a reader's or a writer's parameters.")
    List<Path> files = new ArrayList<>();

    ImportFolddaCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        FolddaImport routes = FolddaImport.of(files);
        console.data().print(routes.yaml());
        console.data().flush();
        routes.notes().forEach(console::say);
        return ExitCode.OK;
    }
}
