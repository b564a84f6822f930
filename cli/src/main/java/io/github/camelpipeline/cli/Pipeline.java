package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.Failures;
import io.github.camelpipeline.routes.OptionException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The command's entry point. */
@Command(
        name = "pipeline",
        description = "Moves rows between databases: none lost, none doubled.",
        footer = "%nExit status: 0 done, 1 failed, 2 wrong call, 3 done but with rows set aside.")
public final class Pipeline {
    private final Console console;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Pipeline(Console console) {
        this.console = console;
    }

    @Option(
            names = {"-v", "--verbose"},
            scope = ScopeType.INHERIT,
            description = "Show Camel's log and stack traces.")
    void verbose(boolean verbose) {
        if (verbose) {
            console.beVerbose();
        }
    }

    public static void main(String[] arguments) {
        Console console = new Console(
                new PrintWriter(System.out, true, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8),
                Boolean.getBoolean("pipeline.terminal"));
        StopRequest stop = new StopRequest();
        stop.listenForSignals();
        System.exit(execute(console, stop, arguments));
    }

    static int execute(Console console, StopRequest stop, String... arguments) {
        ConsoleLogging.sendTo(console);
        Watcher watcher = new Watcher(console, stop);
        CommandLine command = new CommandLine(new Pipeline(console))
                .addSubcommand(new DemoCommand(console, watcher))
                .addSubcommand(new CopyCommand(watcher))
                .addSubcommand(new RunCommand(watcher))
                .addSubcommand(new CheckpointsCommand(console))
                .addSubcommand(new DeadLettersCommand(console, watcher))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setOut(console.data())
                .setParameterExceptionHandler((wrong, unused) -> {
                    console.problem(wrong.getMessage() + " (see "
                            + wrong.getCommandLine().getCommandSpec().qualifiedName() + " --help)");
                    return ExitCode.USAGE;
                })
                .setExecutionExceptionHandler((failure, line, parsed) -> {
                    console.problem(Failures.describe(failure), failure);
                    return failure instanceof OptionException ? ExitCode.USAGE : ExitCode.SOFTWARE;
                });
        if (arguments.length == 0) {
            console.say(command.getUsageMessage().stripTrailing());
            return ExitCode.USAGE;
        }
        return command.execute(arguments);
    }
}
