package io.github.camelpipeline.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import picocli.CommandLine;

/** Gives tests the parser that the command builds for itself, with all its subcommands. */
public final class CommandModel {
    private CommandModel() {}

    public static CommandLine read() throws ReflectiveOperationException {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        Console console = new Console(nowhere, nowhere, false);
        Constructor<Pipeline> root = Pipeline.class.getDeclaredConstructor(Console.class);
        Method withCommands = Pipeline.class.getDeclaredMethod(
                "withCommands", CommandLine.class, Console.class, Watcher.class, String.class);
        root.setAccessible(true);
        withCommands.setAccessible(true);
        return (CommandLine) withCommands.invoke(
                null, new CommandLine(root.newInstance(console)), console, new Watcher(console, new StopRequest()), "");
    }
}
