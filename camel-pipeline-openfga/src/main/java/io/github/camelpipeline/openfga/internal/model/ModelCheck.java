package io.github.camelpipeline.openfga.internal.model;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.openfga.internal.model.Model.Name;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Refuses what a server would refuse in a model. It does not compile the expressions of conditions, which no row depends on. */
final class ModelCheck {
    private static final int LONGEST_TYPE = 254;
    private static final int LONGEST_NAME = 50;

    private final Model model;
    private final List<Name> names = new ArrayList<>();

    /** The relations that some tuples could give to a user. */
    private final Set<Name> attainable = new HashSet<>();

    ModelCheck(Model model) {
        this.model = model;
        model.definitions()
                .forEach((type, relations) -> relations.keySet().forEach(name -> names.add(new Name(type, name))));
    }

    void run() {
        if (model.types().isEmpty()) {
            throw new SetupException("The model has no type");
        }
        model.types().forEach(type -> checkName("type", type, LONGEST_TYPE));
        model.conditions().forEach(condition -> checkName("condition", condition, LONGEST_NAME));
        for (Name name : names) {
            checkName("relation", name.relation(), LONGEST_NAME);
            checkAllowed(name);
            relation(name).rule().withParts().forEach(rule -> checkPart(name, rule));
        }
        names.forEach(this::checkNoCycle);
        checkAttainable();
    }

    private Model.Relation relation(Name name) {
        return model.require(name.type(), name.relation());
    }

    private static SetupException invalid(Name name, String reason) {
        return new SetupException("Relation " + name + " " + reason);
    }

    private static void checkName(String kind, String name, int longest) {
        boolean reserved = !kind.equals("condition") && (name.equals("self") || name.equals("this"));
        if (reserved || !name.matches("[^:#@\\s]{1," + longest + "}")) {
            throw new SetupException("The name of " + kind + " '" + name + "' must have 1 to " + longest
                    + " characters, with no colon, #, @ or space, and must not be self or this");
        }
    }

    private void checkAllowed(Name name) {
        Model.Relation relation = relation(name);
        boolean direct = relation.rule().withParts().anyMatch(Rule.Direct.class::isInstance);
        if (direct == relation.allowed().isEmpty()) {
            throw invalid(
                    name,
                    direct
                            ? "takes tuples, but has no directly_related_user_types"
                            : "takes no tuples, but has directly_related_user_types");
        }
        for (Model.Allowed user : relation.allowed()) {
            if (!model.types().contains(user.type())) {
                throw invalid(name, "allows type " + user.type() + ", which is not defined");
            }
            if (!user.relation().isEmpty()) {
                checkDefined(name, new Name(user.type(), user.relation()));
            }
            if (!user.condition().isEmpty() && !model.conditions().contains(user.condition())) {
                throw invalid(name, "names condition " + user.condition() + ", which is not defined");
            }
        }
    }

    private void checkDefined(Name name, Name used) {
        if (!model.relations(used.type()).containsKey(used.relation())) {
            throw invalid(name, "names " + used + ", which is not defined");
        }
    }

    private void checkPart(Name name, Rule rule) {
        if (rule instanceof Rule.Computed computed) {
            checkDefined(name, new Name(name.type(), computed.relation()));
        } else if (rule instanceof Rule.From from) {
            Name tupleset = new Name(name.type(), from.tupleset());
            checkDefined(name, tupleset);
            if (!(relation(tupleset).rule() instanceof Rule.Direct)
                    || !relation(tupleset).allowed().stream().allMatch(Model.Allowed::isPlain)) {
                throw invalid(tupleset, "comes after from, so it may name only plain objects");
            }
            if (model.targets(name.type(), from).findAny().isEmpty()) {
                throw invalid(
                        name,
                        "names " + from.relation() + " from " + from.tupleset() + ", but no type that " + tupleset
                                + " allows has a relation " + from.relation());
            }
        } else if (rule.parts().size() == 1) {
            throw invalid(name, "has a union or intersection with only one child");
        }
    }

    private void checkNoCycle(Name start) {
        Set<Name> reached = new HashSet<>();
        Deque<Name> open = new ArrayDeque<>(List.of(start));
        while (!open.isEmpty()) {
            relation(open.pop())
                    .rule()
                    .withParts()
                    .filter(Rule.Computed.class::isInstance)
                    .map(rule -> new Name(start.type(), ((Rule.Computed) rule).relation()))
                    .filter(reached::add)
                    .forEach(open::add);
        }
        if (reached.contains(start)) {
            throw invalid(start, "is defined by itself");
        }
    }

    private void checkAttainable() {
        List<Name> open = new ArrayList<>(names);
        while (!open.isEmpty()) {
            List<Name> found = open.stream()
                    .filter(name -> isAttainable(name, relation(name).rule()))
                    .toList();
            if (found.isEmpty()) {
                throw invalid(open.get(0), "has no entry point: no tuples could give a part of it to a user");
            }
            attainable.addAll(found);
            open.removeAll(attainable);
        }
    }

    private boolean isAttainable(Name name, Rule rule) {
        if (rule instanceof Rule.Direct) {
            return relation(name).allowed().stream()
                    .anyMatch(user ->
                            user.relation().isEmpty() || attainable.contains(new Name(user.type(), user.relation())));
        } else if (rule instanceof Rule.Computed computed) {
            return attainable.contains(new Name(name.type(), computed.relation()));
        } else if (rule instanceof Rule.From from) {
            return model.targets(name.type(), from).anyMatch(attainable::contains);
        } else if (rule instanceof Rule.Union) {
            return rule.parts().stream().anyMatch(part -> isAttainable(name, part));
        }
        return rule.parts().stream().allMatch(part -> isAttainable(name, part));
    }
}
