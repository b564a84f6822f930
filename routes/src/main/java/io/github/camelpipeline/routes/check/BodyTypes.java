package io.github.camelpipeline.routes.check;

import io.github.camelpipeline.PipelineCsvDataFormat;
import io.github.camelpipeline.routes.internal.flow.Address;
import io.github.camelpipeline.routes.internal.flow.Flow;
import io.github.camelpipeline.routes.internal.flow.Step;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.apache.camel.model.ConvertBodyDefinition;
import org.apache.camel.model.DataFormatDefinition;
import org.apache.camel.model.MarshalDefinition;
import org.apache.camel.model.UnmarshalDefinition;
import org.apache.camel.model.dataformat.CustomDataFormat;
import org.jspecify.annotations.Nullable;

/** Follows what the message holds from step to step, as far as that can be known. */
final class BodyTypes {
    /** What a message holds. */
    enum Body {
        UNKNOWN(""),
        ROWS("rows"),
        FILE("a file"),
        BATCHES("a file's batches"),
        VALUE("a single value");

        final String words;

        Body(String words) {
            this.words = words;
        }
    }

    private final List<Flow> flows;
    private final Findings findings;
    private final Deque<Flow> entered = new ArrayDeque<>();

    BodyTypes(List<Flow> flows, Findings findings) {
        this.flows = flows;
        this.findings = findings;
    }

    Body follow(Flow flow) {
        Address source = flow.source();
        boolean file = source.scheme().matches("file|s?ftps?")
                && !source.options().toString().contains("json");
        return through(flow, flow.steps(), source.isReader() ? Body.ROWS : file ? Body.FILE : Body.UNKNOWN);
    }

    Body through(Flow flow, List<Step> steps, Body given) {
        Body body = given;
        for (Step step : steps) {
            body = after(flow, step, body);
        }
        return body;
    }

    private Body after(Flow flow, Step step, Body body) {
        if (step.address() != null) {
            return sent(flow, step, step.address(), body);
        }
        if (step.definition() instanceof UnmarshalDefinition unmarshal && isCsv(unmarshal.getDataFormatType())) {
            refuse(body == Body.ROWS || body == Body.BATCHES, flow, step, body, "Remove this step");
            return Body.BATCHES;
        }
        if (step.definition() instanceof MarshalDefinition marshal && isCsv(marshal.getDataFormatType())) {
            refuse(body == Body.VALUE, flow, step, body, "Give it rows");
            return Body.FILE;
        }
        if (step.definition() instanceof ConvertBodyDefinition conversion) {
            String type = conversion.getTypeClass() != null
                    ? conversion.getTypeClass().getName()
                    : conversion.getType();
            return type.endsWith(".Rows")
                    ? Body.ROWS
                    : type.matches("(java\\.\\w+\\.)?(?i:int|integer|long|double|boolean|bigdecimal)")
                            ? Body.VALUE
                            : Body.UNKNOWN;
        }
        if (step.branches()) {
            step.children().forEach(child -> after(flow, child, body));
            return Body.UNKNOWN;
        }
        Body within = through(
                flow,
                step.children(),
                step.kind().equals("split")
                        ? (body == Body.BATCHES ? Body.ROWS : Body.UNKNOWN)
                        : step.kind().equals("aggregate") || step.isErrorPath() ? Body.UNKNOWN : body);
        return switch (step.kind()) {
            case "split", "log", "setHeader", "setVariable", "setProperty", "delay", "throttle" -> body;
            case "routingSlip" -> step.children().isEmpty() ? Body.UNKNOWN : within;
            case "policy", "kamelet", "step", "pipeline", "transacted", "filter" ->
                within == body || !step.kind().equals("filter") ? within : Body.UNKNOWN;
            default -> Body.UNKNOWN;
        };
    }

    private Body sent(Flow flow, Step step, Address address, Body body) {
        Optional<Flow> called = Flow.calledBy(step, flows).filter(other -> !entered.contains(other));
        if (called.isPresent()) {
            entered.push(called.get());
            Body result = through(called.get(), called.get().steps(), body);
            entered.pop();
            return address.scheme().equals("direct") && !step.kind().equals("wireTap") ? result : body;
        }
        if (address.isRowStep()) {
            refuse(
                    body != Body.ROWS && body != Body.UNKNOWN,
                    flow,
                    step,
                    body,
                    body == Body.VALUE
                            ? "Give it rows"
                            : body == Body.FILE
                                    ? "Unmarshal it with pipelineCsv, and split the result"
                                    : "Put it within a split of the body");
            return Body.ROWS;
        }
        refuse(address.isTable() && body == Body.VALUE, flow, step, body, "Give it rows or a file");
        return address.isTable() || address.scheme().matches("log|file|mock") ? body : Body.UNKNOWN;
    }

    private static boolean isCsv(@Nullable DataFormatDefinition format) {
        return format != null
                && (format.getDataFormat() instanceof PipelineCsvDataFormat
                        || (format instanceof CustomDataFormat custom
                                && PipelineCsvDataFormat.NAME.equals(custom.getRef())));
    }

    private void refuse(boolean wrong, Flow flow, Step step, Body body, String remedy) {
        if (wrong) {
            findings.error(
                    "type",
                    flow,
                    step,
                    (step.address() != null ? step.address() : step.label()) + " cannot take " + body.words,
                    remedy);
        }
    }
}
