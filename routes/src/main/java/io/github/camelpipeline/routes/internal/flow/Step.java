package io.github.camelpipeline.routes.internal.flow;

import java.util.List;
import java.util.stream.Stream;
import org.apache.camel.NamedNode;
import org.jspecify.annotations.Nullable;

/**
 * One node of a route.
 *
 * @param id empty until Camel has given it one
 * @param kind Camel's name for it, such as {@code to} or {@code split}
 * @param label what it does, in words
 * @param description the author's own; empty if there is none
 */
public record Step(
        String id,
        String kind,
        String label,
        String description,
        @Nullable Address address,
        List<Step> children,
        NamedNode definition) {
    /** This step and all within it. */
    public Stream<Step> all() {
        return Stream.concat(Stream.of(this), children.stream().flatMap(Step::all));
    }

    public boolean isAt(java.util.function.Predicate<Address> test) {
        return address != null && test.test(address);
    }

    /** Whether each of its children begins with its input, rather than with the result of the one before. */
    public boolean branches() {
        return kind.equals("choice") || kind.equals("multicast") || kind.equals("loadBalance");
    }

    /** Whether it is entered only after a failure. */
    public boolean isErrorPath() {
        return List.of("onException", "deadLetterChannel", "doCatch", "onFallback")
                .contains(kind);
    }

    /** Whether it may keep rows, or send them out of this context. */
    public boolean isSink() {
        return address != null
                ? !address.isRowStep() && !address.isCall()
                : List.of("process", "bean", "recipientList", "routingSlip", "dynamicRouter")
                        .contains(kind);
    }

    /** The description, and else the label. */
    public String title() {
        return description.isEmpty() ? label : description;
    }
}
