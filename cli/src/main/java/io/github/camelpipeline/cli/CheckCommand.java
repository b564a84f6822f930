package io.github.camelpipeline.cli;

import io.github.camelpipeline.routes.check.Finding;
import io.github.camelpipeline.routes.check.PipelineCheck;
import io.github.camelpipeline.routes.flow.RouteModel;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(
        name = "check",
        description = "Check route files without moving data.",
        footer = "%nThe exit status is 1 if there is an error.")
final class CheckCommand implements Callable<Integer> {
    private final Console console;

    @CommandLine.Mixin
    RouteOptions routes = new RouteOptions();

    @Option(names = "--connect", description = "Also follow the columns from source to target.")
    boolean connect;

    @Option(names = "--no-extended", description = "Leave out the rules that are advice.")
    boolean coreOnly;

    CheckCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws Exception {
        try (RouteModel model = routes.model()) {
            PipelineCheck check = PipelineCheck.of(model);
            if (connect) {
                check.connect();
            }
            List<Finding> findings = (coreOnly ? check.withoutExtendedRules() : check).run();
            findings.forEach(console.data()::println);
            long errors = findings.stream()
                    .filter(finding -> finding.severity() == Finding.Severity.ERROR)
                    .count();
            console.say("Errors: " + errors + ", warnings: "
                    + findings.stream()
                            .filter(finding -> finding.severity() == Finding.Severity.WARNING)
                            .count());
            return errors > 0 ? ExitCode.SOFTWARE : ExitCode.OK;
        }
    }
}
