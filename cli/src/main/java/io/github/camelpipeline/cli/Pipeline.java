package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.OptionException;
import io.github.camelpipeline.routes.internal.FailureText;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The command's entry point. */
@Command(
        name = "pipeline",
        versionProvider = Version.class,
        description = "Moves rows between databases and files: none lost, none doubled.",
        footer = "%nExit status: 0 done, 1 failed, 2 wrong call, 3 done but with rows set aside.")
public final class Pipeline {
    private final Console console;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Show the version.")
    boolean version;

    @Option(
            names = "--driver",
            paramLabel = "JAR_OR_FOLDER",
            scope = ScopeType.INHERIT,
            description = "A further JDBC driver's jar, or a folder of jars. Repeat it for several.")
    List<Path> drivers = new ArrayList<>();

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

    private int runWithDrivers(CommandLine.ParseResult call) {
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        try {
            if (!drivers.isEmpty()) {
                try {
                    ExtraDrivers.install(drivers);
                } catch (IOException | SQLException | OptionException e) {
                    throw new CommandLine.ExecutionException(call.commandSpec().commandLine(), "--driver", e);
                }
            }
            return new CommandLine.RunLast().execute(call);
        } finally {
            thread.setContextClassLoader(before);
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

    /** Reading a command's annotations takes time, so a call that names one gets only that. */
    private static CommandLine withCommands(CommandLine root, Console console, Watcher watcher, String first) {
        Map<String, Object> commands = new LinkedHashMap<>();
        commands.put("demo", new DemoCommand(console, watcher));
        commands.put("tables", new TablesCommand(console));
        commands.put("copy", new CopyCommand(watcher));
        commands.put("run", new RunCommand(watcher));
        commands.put("import-foldda", new ImportFolddaCommand(console));
        commands.put("permissions", new PermissionsCommand(console));
        commands.put("check", new CheckCommand(console));
        commands.put("diagram", new DiagramCommand(console));
        commands.put("checkpoints", new CheckpointsCommand(console));
        commands.put("dead-letters", new DeadLettersCommand(console, watcher));
        if (commands.containsKey(first)) {
            return root.addSubcommand(commands.get(first));
        }
        commands.forEach(root::addSubcommand);
        return root.addSubcommand(new CompletionCommand());
    }

    static int execute(Console console, StopRequest stop, String... arguments) {
        ConsoleLogging.sendTo(console);
        Watcher watcher = new Watcher(console, stop);
        Pipeline root = new Pipeline(console);
        CommandLine command = withCommands(
                        new CommandLine(root), console, watcher, arguments.length == 0 ? "" : arguments[0])
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionStrategy(root::runWithDrivers)
                .setExpandAtFiles(false)
                .setOut(console.data())
                .setParameterExceptionHandler((wrong, unused) -> {
                    List<String> similar = wrong instanceof CommandLine.UnmatchedArgumentException unknown
                            ? unknown.getSuggestions()
                            : List.of();
                    console.problem(wrong.getMessage()
                            + (similar.isEmpty() ? "" : ". Did you mean " + similar.get(0) + "?") + " (see "
                            + wrong.getCommandLine().getCommandSpec().qualifiedName() + " --help)");
                    return ExitCode.USAGE;
                })
                .setExecutionExceptionHandler((failure, line, parsed) -> {
                    console.problem(FailureText.describe(failure), failure);
                    return failure instanceof OptionException ? ExitCode.USAGE : ExitCode.SOFTWARE;
                });
        if (arguments.length == 0) {
            console.say(command.getUsageMessage().stripTrailing());
            return ExitCode.USAGE;
        }
        return command.execute(arguments);
    }
}
