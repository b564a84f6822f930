package io.github.camelpipeline.routes.internal.flow;

import java.util.List;
import java.util.stream.Stream;
import org.apache.camel.NamedNode;
import org.apache.camel.model.EnrichDefinition;
import org.apache.camel.model.ToDynamicDefinition;
import org.jspecify.annotations.Nullable;

/**
 * One node of a route.
 *
 * @param id empty until Camel has given it one
 * @param kind Camel's name for it, such as {@code to} or {@code split}
 * @param label what it does, in words
 * @param description the author's own; empty if there is none
 * @param caller for a step of a Kamelet, the route's own node that leads to it
 */
public record Step(
        String id,
        String kind,
        String label,
        String description,
        @Nullable Address address,
        List<Step> children,
        NamedNode definition,
        @Nullable NamedNode caller) {
    /** The kind of a step that has a Kamelet's steps within it. */
    public static final String KAMELET = "kamelet";

    /** The node that the route's own file shows for it. */
    public NamedNode place() {
        return caller != null ? caller : definition;
    }

    /** This step with others within it, in place of its address. */
    Step around(String newKind, List<Step> steps) {
        return new Step(id, newKind, label, description, null, steps, definition, caller);
    }

    /** Whether each message may send it somewhere else. */
    public boolean hasComputedAddress() {
        if (definition instanceof ToDynamicDefinition dynamic) {
            return address == null
                    ? children.isEmpty()
                    : Expressions.isDynamic(address.scheme() + ":" + address.path() + address.options())
                            || Expressions.isDynamic(dynamic.getUri());
        }
        if (definition instanceof EnrichDefinition enrich) {
            return Expressions.constant(enrich.getExpression()).isEmpty();
        }
        return kind.equals("dynamicRouter") || (kind.matches("recipientList|routingSlip") && children.isEmpty());
    }

    /** This step and all within it. */
    public Stream<Step> all() {
        return Stream.concat(Stream.of(this), children.stream().flatMap(Step::all));
    }

    public boolean isAt(java.util.function.Predicate<Address> test) {
        return address != null && test.test(address);
    }

    /** Whether each of its children begins with its input, rather than with the result of the one before. */
    public boolean branches() {
        return kind.matches("choice|multicast|loadBalance|recipientList");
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
                : kind.matches("process|bean") || hasComputedAddress();
    }

    /** The description, and else the label. */
    public String title() {
        return description.isEmpty() ? label : description;
    }
}
