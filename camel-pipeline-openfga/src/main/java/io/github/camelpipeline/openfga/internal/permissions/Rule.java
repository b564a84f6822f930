package io.github.camelpipeline.openfga.internal.permissions;

import java.util.List;

/** How a model defines a relation. */
sealed interface Rule {
    /** The users and usersets that tuples name. */
    record Direct() implements Rule {}

    /** Another relation of the same object. */
    record Computed(String relation) implements Rule {}

    /** A relation of the objects that the tupleset relation names. */
    record From(String tupleset, String relation) implements Rule {}

    record Union(List<Rule> parts) implements Rule {}

    record Intersection(List<Rule> parts) implements Rule {}

    record Exclusion(Rule base, Rule subtract) implements Rule {}
}
