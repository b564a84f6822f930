package io.github.camelpipeline.cli;

import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "completion", description = "Print a script for bash and zsh that completes commands and options.")
final class CompletionCommand implements Runnable {
    @Spec
    @Nullable
    CommandSpec spec;

    @Override
    public void run() {
        CommandLine root = java.util.Objects.requireNonNull(spec).root().commandLine();
        root.getOut().print(AutoComplete.bash("pipeline", root));
        root.getOut().flush();
    }
}
