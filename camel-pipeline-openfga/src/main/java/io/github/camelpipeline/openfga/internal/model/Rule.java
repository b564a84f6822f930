package io.github.camelpipeline.openfga.internal.model;

import java.util.List;
import java.util.stream.Stream;

/** How a model defines a relation. */
public sealed interface Rule {
    /** The rules that it combines. */
    default List<Rule> parts() {
        return List.of();
    }

    /** Itself, and all rules within it. */
    default Stream<Rule> withParts() {
        return Stream.concat(Stream.of(this), parts().stream().flatMap(Rule::withParts));
    }

    /** The users and usersets that tuples name. */
    record Direct() implements Rule {}

    /** Another relation of the same object. */
    record Computed(String relation) implements Rule {}

    /** A relation of the objects that the tupleset relation names. */
    record From(String tupleset, String relation) implements Rule {}

    record Union(List<Rule> parts) implements Rule {}

    record Intersection(List<Rule> parts) implements Rule {}

    record Exclusion(Rule base, Rule subtract) implements Rule {
        @Override
        public List<Rule> parts() {
            return List.of(base, subtract);
        }
    }
}
