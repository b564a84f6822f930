package io.github.camelpipeline.routes.flow;

import io.github.camelpipeline.routes.internal.flow.Flow;
import io.github.camelpipeline.routes.internal.flow.Step;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** Routes as text that a person or Mermaid can read. */
public final class Diagram {
    private final List<Flow> flows;
    private final StringBuilder nodes = new StringBuilder("flowchart TD\n");
    private final StringBuilder edges = new StringBuilder();
    private int count;

    private Diagram(List<Flow> flows) {
        this.flows = flows;
    }

    /** An indented list, in which each sub-pipeline stands where it is called. */
    public static String text(CamelContext context) {
        return text(Flow.of(context));
    }

    /** A flowchart with a box for each route and each step that has others within it. Error paths are dotted. */
    public static String mermaid(CamelContext context) {
        return mermaid(Flow.of(context));
    }

    public static String mermaid(RouteModel files) {
        return mermaid(Flow.of(files.context(), files.routes()));
    }

    public static String text(RouteModel files) {
        return text(Flow.of(files.context(), files.routes()));
    }

    private static String text(List<Flow> flows) {
        StringBuilder text = new StringBuilder();
        List<Flow> shown = new ArrayList<>();
        for (Flow flow : flows.stream()
                .sorted(Comparator.comparing(each -> each.source().isCall()))
                .toList()) {
            if (!shown.contains(flow)) {
                shown.add(flow);
                text.append(heading(flow)).append('\n');
                list(
                        text,
                        Stream.of(List.of(flow.from()), flow.steps(), flow.errorPaths())
                                .flatMap(List::stream)
                                .toList(),
                        "  ",
                        flows,
                        shown);
            }
        }
        return text.toString();
    }

    private static String heading(Flow flow) {
        return flow.id() + (flow.description().isEmpty() ? "" : ": " + flow.description());
    }

    private static void list(StringBuilder text, List<Step> steps, String indent, List<Flow> flows, List<Flow> shown) {
        for (Step step : steps) {
            text.append(indent)
                    .append(step.isErrorPath() ? "! " : "")
                    .append(step.title())
                    .append(step.description().isEmpty() ? "" : " (" + step.label() + ")")
                    .append('\n');
            list(text, step.children(), indent + "  ", flows, shown);
            Flow.calledBy(step, flows).filter(called -> !shown.contains(called)).ifPresent(called -> {
                shown.add(called);
                text.append(indent).append("  ").append(heading(called)).append('\n');
                list(
                        text,
                        Stream.concat(called.steps().stream(), called.errorPaths().stream())
                                .toList(),
                        indent + "    ",
                        flows,
                        shown);
            });
        }
    }

    private static String mermaid(List<Flow> flows) {
        Diagram diagram = new Diagram(flows);
        flows.forEach(diagram::route);
        return diagram.nodes.append(diagram.edges).toString();
    }

    private void route(Flow flow) {
        String start = "from" + flows.indexOf(flow);
        nodes.append("  subgraph route")
                .append(flows.indexOf(flow))
                .append("[\"")
                .append(escaped(heading(flow)))
                .append("\"]\n");
        nodes.append("    ")
                .append(start)
                .append("([")
                .append(caption(flow.from()))
                .append("])\n");
        chain(Stream.concat(flow.steps().stream(), flow.errorPaths().stream()).toList(), start, false, "    ");
        nodes.append("  end\n");
    }

    private void chain(List<Step> steps, @Nullable String start, boolean branches, String indent) {
        String previous = start;
        String first = start;
        for (Step step : steps) {
            String id = "step" + count++;
            if (step.children().isEmpty()) {
                nodes.append(indent)
                        .append(id)
                        .append('[')
                        .append(caption(step))
                        .append("]\n");
            } else {
                nodes.append(indent)
                        .append("subgraph ")
                        .append(id)
                        .append("[\"")
                        .append(escaped(step.title()))
                        .append("\"]\n");
                chain(step.children(), null, step.branches(), indent + "  ");
                nodes.append(indent).append("end\n");
            }
            if (step.isErrorPath()) {
                edge(first, "-. on failure .->", id);
            } else if (!branches) {
                edge(previous, "-->", id);
                previous = id;
                first = first == null ? id : first;
            }
            Flow.calledBy(step, flows).ifPresent(called -> edge(id, "==>", "from" + flows.indexOf(called)));
        }
    }

    private void edge(@Nullable String from, String arrow, String to) {
        if (from != null) {
            edges.append("  ")
                    .append(from)
                    .append(' ')
                    .append(arrow)
                    .append(' ')
                    .append(to)
                    .append('\n');
        }
    }

    private static String caption(Step step) {
        return '"' + escaped(step.title()) + (step.description().isEmpty() ? "" : "<br>" + escaped(step.label())) + '"';
    }

    /** Whatever might be markup, of Mermaid, Markdown or HTML, becomes the code of its character. */
    private static String escaped(String text) {
        return text.codePoints()
                .mapToObj(point -> Character.isLetterOrDigit(point) || " ,.-".indexOf(point) >= 0
                        ? Character.toString(point)
                        : "#" + point + ";")
                .collect(Collectors.joining());
    }
}
