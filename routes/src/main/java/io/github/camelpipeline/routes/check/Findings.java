package io.github.camelpipeline.routes.check;

import io.github.camelpipeline.routes.internal.FailureText;
import io.github.camelpipeline.routes.internal.flow.Flow;
import io.github.camelpipeline.routes.internal.flow.Step;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.camel.NamedNode;

/** Collects what the rules find. */
final class Findings {
    private final Set<Finding> all = new LinkedHashSet<>();

    void error(String rule, Flow flow, Step step, String message, String remedy) {
        add(Finding.Severity.ERROR, rule, flow, step, message, remedy);
    }

    void warning(String rule, Flow flow, Step step, String message, String remedy) {
        add(Finding.Severity.WARNING, rule, flow, step, message, remedy);
    }

    void add(Finding.Severity severity, String rule, Flow flow, Step step, String message, String remedy) {
        NamedNode node =
                step.place().getLineNumber() > 0 ? step.place() : flow.from().place();
        String file = flow.definition().getResource() != null
                ? flow.definition().getResource().getLocation()
                : Objects.toString(node.getLocation(), "");
        all.add(new Finding(
                severity,
                rule,
                flow.id(),
                file.replaceFirst("^file:", ""),
                Math.max(0, node.getLineNumber()),
                FailureText.withoutPasswords(message),
                remedy));
    }

    List<Finding> sorted() {
        return all.stream()
                .sorted(Comparator.comparing(Finding::file)
                        .thenComparingInt(Finding::line)
                        .thenComparing(Finding::severity))
                .toList();
    }
}
