package io.github.camelpipeline.openfga.internal.permissions;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.openfga.internal.model.Model;
import io.github.camelpipeline.openfga.internal.model.Rule;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** The relations that a question depends on. It refuses those whose rows could grant too much. */
final class Plan {
    /** A relation that is needed. */
    static final class Slot {
        /** Its place among the needed relations of its type. */
        final int place;

        final Rule rule;

        /** The relations that follow this one's tuples to other objects. */
        final Set<Slot> followers = new LinkedHashSet<>();

        /** Whether an exclusion takes its users out of something. */
        boolean subtracted;

        Slot(int place, Rule rule) {
            this.place = place;
            this.rule = rule;
        }
    }

    /** How a relation is reached: within the subtracted side of an exclusion, or within any exclusion or intersection. */
    private record Way(String type, String relation, boolean subtracted, boolean compared) {}

    private final Model model;
    private final Question question;
    private final Map<String, Map<String, Slot>> slots = new HashMap<>();
    private final Set<Way> visited = new HashSet<>();
    private final Map<String, String> stoppedAt = new HashMap<>();

    Plan(Model model, Question question) {
        this.model = model;
        this.question = question;
        for (String type : question.stopAt()) {
            model.relations(type);
        }
        if (question.stopAt().contains(question.type())) {
            throw new SetupException("stopAt must not name " + question.type() + ", the type that is asked for");
        }
        visit(new Way(question.type(), question.relation(), false, false));
    }

    Map<String, Slot> slots(String type) {
        return slots.computeIfAbsent(type, unused -> new HashMap<>());
    }

    private Slot slot(String type, String name) {
        Model.Relation relation = model.require(type, name);
        for (Model.Allowed user : relation.allowed()) {
            if (!user.condition().isEmpty() && !question.unconditionalOnly()) {
                throw new SetupException(asked() + " depends on condition " + user.condition() + " of " + type + "#"
                        + name + ", which only a check at request time can decide. For the grants that hold without"
                        + " a condition, set unconditionalOnly=true, or --unconditional-only in the command");
            }
        }
        Map<String, Slot> own = slots(type);
        return own.computeIfAbsent(name, unused -> new Slot(own.size(), relation.rule()));
    }

    private String asked() {
        return "Relation " + question.type() + "#" + question.relation();
    }

    private void visit(Way way) {
        if (question.stopAt().contains(way.type())) {
            stop(way);
        } else if (visited.add(way)) {
            Slot slot = slot(way.type(), way.relation());
            slot.subtracted |= way.subtracted();
            visit(way, slot.rule);
        }
    }

    private void stop(Way way) {
        if (way.compared()) {
            throw new SetupException(asked() + " compares the users of " + way.type() + "#" + way.relation()
                    + " in an exclusion or intersection, so it needs them one by one: take " + way.type()
                    + " out of stopAt");
        }
        requireOneWay(way.type(), way.relation());
    }

    private void requireOneWay(String type, String way) {
        String first = stoppedAt.computeIfAbsent(type, unused -> way);
        if (!first.equals(way)) {
            throw new SetupException(asked() + " reaches " + type + " by both " + first + " and " + way
                    + ", which its rows could not tell apart: take " + type + " out of stopAt");
        }
    }

    private void visit(Way way, Rule rule) {
        BiConsumer<String, String> go =
                (type, relation) -> visit(new Way(type, relation, way.subtracted(), way.compared()));
        Way compared = new Way(way.type(), way.relation(), way.subtracted(), true);
        if (rule instanceof Rule.Computed computed) {
            go.accept(way.type(), computed.relation());
        } else if (rule instanceof Rule.From from) {
            slot(way.type(), from.tupleset()).followers.add(slot(way.type(), way.relation()));
            model.require(way.type(), from.tupleset()).allowed().stream()
                    .map(Model.Allowed::type)
                    .filter(type -> model.relations(type).containsKey(from.relation()))
                    .forEach(type -> go.accept(type, from.relation()));
        } else if (rule instanceof Rule.Union union) {
            union.parts().forEach(part -> visit(way, part));
        } else if (rule instanceof Rule.Intersection intersection) {
            intersection.parts().forEach(part -> visit(compared, part));
        } else if (rule instanceof Rule.Exclusion exclusion) {
            visit(compared, exclusion.base());
            visit(new Way(way.type(), way.relation(), true, true), exclusion.subtract());
        } else {
            for (Model.Allowed user : model.require(way.type(), way.relation()).allowed()) {
                if (!user.relation().isEmpty()) {
                    go.accept(user.type(), user.relation());
                } else if (question.stopAt().contains(user.type())) {
                    requireOneWay(user.type(), "plain tuples");
                }
            }
        }
    }
}
