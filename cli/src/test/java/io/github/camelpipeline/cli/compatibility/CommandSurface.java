package io.github.camelpipeline.cli.compatibility;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Describes a command and its subcommands, with their flags and arguments, from picocli's model. */
final class CommandSurface {
    private CommandSurface() {}

    static Surface of(CommandLine root) {
        Surface surface = new Surface();
        add(surface, root.getCommandName(), root.getCommandSpec());
        return surface;
    }

    private static void add(Surface surface, String name, CommandSpec command) {
        surface.add(name);
        for (OptionSpec option : command.options()) {
            for (String flag : option.names()) {
                List<String> traits = traits(option);
                traits.add("takes " + option.arity());
                // A new second name for a required flag asks nothing new of a caller.
                if (!flag.equals(option.longestName())) {
                    traits.remove(Surface.REQUIRED);
                }
                surface.add(name, "flag " + flag, traits);
            }
        }
        for (PositionalParamSpec argument : command.positionalParameters()) {
            surface.add(name, "argument " + (argument.index().min() + 1), traits(argument));
        }
        command.subcommands().forEach((word, child) -> add(surface, name + " " + word, child.getCommandSpec()));
    }

    private static List<String> traits(ArgSpec argument) {
        Class<?> type = argument.auxiliaryTypes()[0];
        List<String> values = type.isEnum()
                ? Stream.of(type.getEnumConstants())
                        .map(value -> ((Enum<?>) value).name())
                        .toList()
                : List.of();
        // A required field's first value is a placeholder, and no default.
        Object initial = argument.required() ? null : argument.initialValue();
        Object defaultValue = argument.defaultValue() != null ? argument.defaultValue() : initial;
        List<String> traits = new ArrayList<>(Surface.setting(argument.required(), defaultValue, values));
        traits.add("type " + (type.isEnum() ? "enum" : type.getSimpleName()));
        if (argument.isMultiValue()) {
            traits.add("repeatable");
        }
        if (!argument.splitRegex().isEmpty()) {
            traits.add("split at " + Surface.quote(argument.splitRegex()));
        }
        return traits;
    }
}
