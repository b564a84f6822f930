package io.github.camelpipeline.cli;

import io.github.camelpipeline.openfga.PermissionsFile;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(
        name = "permissions",
        description =
                "Print as CSV who has a relation to each object of a type, from an OpenFGA model and a file of tuples.")
final class PermissionsCommand implements Callable<Integer> {
    private final Console console;

    @Option(
            names = "--model",
            required = true,
            paramLabel = "FILE",
            description = "The model, in DSL or JSON, or an fga.mod.")
    Path model = Path.of("");

    @Option(
            names = "--tuples",
            required = true,
            paramLabel = "FILE",
            description =
                    "The columns user_type, user_id, user_relation, relation, object_type and object_id, and any condition_name and condition_context.")
    Path tuples = Path.of("");

    @Option(names = "--type", required = true, paramLabel = "TYPE", description = "The type of the objects.")
    String type = "";

    @Option(names = "--relation", required = true, paramLabel = "RELATION", description = "The relation to them.")
    String relation = "";

    @Option(
            names = "--stop-at",
            split = ",",
            paramLabel = "TYPE",
            description = "A type whose objects stand for their users.")
    Set<String> stopAt = new HashSet<>();

    @Option(
            names = "--max-iterations",
            paramLabel = "N",
            description = "How deep tuples may nest. Default: ${DEFAULT-VALUE}.")
    int maxIterations = 1000;

    @Option(
            names = "--unconditional-only",
            description =
                    "Where the relation depends on conditions, print the grants that hold whatever those come to.")
    boolean unconditionalOnly;

    PermissionsCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        // Not the console's writer, which would hide a failed write.
        OutputStream out = new BufferedOutputStream(new FileOutputStream(FileDescriptor.out));
        PermissionsFile file = new PermissionsFile(model, type, relation, stopAt, maxIterations);
        long ignored = unconditionalOnly ? file.writeUnconditional(tuples, out) : file.write(tuples, out);
        out.flush();
        if (ignored > 0) {
            console.say("Tuples that the model does not allow were ignored: " + ignored);
        }
        return ExitCode.OK;
    }
}
