package io.github.camelpipeline.openfga.internal.permissions;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.openfga.internal.model.Model;
import io.github.camelpipeline.openfga.internal.model.Rule;
import io.github.camelpipeline.openfga.internal.model.Standing;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tuples that a question needs, as numbered entities and the nodes of their relations. */
final class Graph {
    /** A user or an object. */
    static final class Entity {
        final int number;
        final Type type;
        final String id;
        final @Nullable Node[] nodes;

        Entity(int number, Type type, String id) {
            this.number = number;
            this.type = type;
            this.id = id;
            this.nodes = type.slots.isEmpty() ? NO_NODES : new Node[type.slots.size()];
        }
    }

    /** A type of the model. Its wildcard has its number. */
    static final class Type {
        final String name;
        final int number;
        final Map<String, Plan.Slot> slots;
        final Map<String, Entity> entities = new HashMap<>();

        Type(String name, int number, Map<String, Plan.Slot> slots) {
            this.name = name;
            this.number = number;
            this.slots = slots;
        }
    }

    private static final Node[] NO_NODES = {};

    final Users.Algebra algebra = new Users.Algebra(user -> entity(user).type.number);
    final Users everyone;

    /** The nodes whose tuples have changed. */
    final List<Node> changed = new ArrayList<>();

    /** The nodes that are new, or depend on other nodes than before. */
    final List<Node> rewired = new ArrayList<>();

    private final Model model;
    private final Question question;
    private final Map<String, Type> types = new HashMap<>();
    private final List<Entity> entities = new ArrayList<>();
    private final List<Node> nodes = new ArrayList<>();
    private final Plan.Slot asked;

    Graph(Model model, Question question) {
        this.model = model;
        this.question = question;
        Plan plan = new Plan(model, question);
        for (String name : model.types()) {
            types.put(name, new Type(name, types.size(), plan.slots(name)));
            entity(name, "*");
        }
        this.asked = requireNonNull(plan.slots(question.type()).get(question.relation()));
        this.everyone = Users.of(IntStream.range(0, types.size()).toArray());
    }

    Entity entity(int number) {
        return entities.get(number);
    }

    Node node(int id) {
        return nodes.get(id);
    }

    boolean isAsked(Node node) {
        return node.slot.equals(asked);
    }

    Stream<Node> asked() {
        return nodes.stream().filter(this::isAsked);
    }

    private Entity entity(String typeName, String id) {
        Type type = type(typeName);
        return type.entities.computeIfAbsent(id, unused -> {
            Entity entity = new Entity(entities.size(), type, id);
            entities.add(entity);
            return entity;
        });
    }

    private Node node(Entity object, Plan.Slot slot) {
        Node node = object.nodes[slot.place];
        if (node == null) {
            node = new Node(nodes.size(), object, slot);
            object.nodes[slot.place] = node;
            nodes.add(node);
            rewired.add(node);
            changed.add(node);
        }
        return node;
    }

    private Node node(Entity object, String relation) {
        return node(object, requireNonNull(object.type.slots.get(relation)));
    }

    /** The slot of a tuple's relation, unless the model cannot allow the tuple or the question does not need it. */
    private Plan.@Nullable Slot slotOf(Tuple tuple) {
        if (!model.mayAllow(tuple)
                || (!isPlain(tuple) && !type(tuple.userType()).slots.containsKey(tuple.userRelation()))) {
            return null;
        }
        return type(tuple.objectType()).slots.get(tuple.relation());
    }

    private Type type(String name) {
        return requireNonNull(types.get(name));
    }

    private boolean isPlain(Tuple tuple) {
        return tuple.userRelation() == null || question.stopAt().contains(tuple.userType());
    }

    /** A userset of a stop type is kept apart from a tuple that names its object, by a negative number. */
    private int link(Tuple tuple) {
        Entity user = entity(tuple.userType(), tuple.userId());
        String relation = tuple.userRelation();
        if (relation == null) {
            return user.number;
        }
        return isPlain(tuple) ? ~user.number : node(user, relation).id;
    }

    /** Whether giving the tuple this standing would change nothing. */
    boolean holds(Tuple tuple, Standing standing) {
        Plan.Slot slot = slotOf(tuple);
        if (slot == null) {
            return true;
        }
        Node node = node(entity(tuple.objectType(), tuple.objectId()), slot);
        return node.standing(tuple.userRelation() != null, link(tuple)) == standing;
    }

    void set(Tuple tuple, Standing standing) {
        Plan.Slot slot = slotOf(tuple);
        if (slot == null) {
            return;
        }
        Entity object = entity(tuple.objectType(), tuple.objectId());
        Node node = node(object, slot);
        node.set(tuple.userRelation() != null, link(tuple), standing);
        touch(node, !isPlain(tuple));
        slot.followers.forEach(follower -> touch(node(object, follower), true));
        if (object.type.name.equals(question.type())) {
            node(object, asked);
        }
    }

    private void touch(Node node, boolean inputs) {
        // A node without a level is in both lists already.
        if (node.level != Node.UNORDERED) {
            changed.add(node);
            if (inputs) {
                rewired.add(node);
            }
        }
    }

    /** The nodes that this one's users are worked out from. */
    List<Node> inputs(Node node) {
        List<Node> inputs = new ArrayList<>();
        walk(node, node.slot.rule, true, inputs::add, unused -> {});
        return inputs;
    }

    /** Shows the nodes that a rule refers to, and the users that it names. Conditional tuples count only as possible. */
    private void walk(Node node, Rule rule, boolean possible, Consumer<Node> inputs, Consumer<Users> named) {
        if (rule instanceof Rule.Computed computed) {
            inputs.accept(node(node.object, computed.relation()));
        } else if (rule instanceof Rule.From from) {
            for (Node.Links parents : node(node.object, from.tupleset()).links(possible)) {
                walkParents(parents, from.relation(), inputs, named);
            }
        } else if (rule instanceof Rule.Direct) {
            for (Node.Links links : node.links(possible)) {
                named.accept(Users.of(links.users.all()));
                for (int id : links.usersets.all()) {
                    if (id < 0) {
                        named.accept(Users.of(~id));
                    } else {
                        inputs.accept(node(id));
                    }
                }
            }
        } else {
            rule.parts().forEach(part -> walk(node, part, possible, inputs, named));
        }
    }

    private void walkParents(Node.Links parents, String relation, Consumer<Node> inputs, Consumer<Users> named) {
        for (int number : parents.users.all()) {
            Entity parent = entity(number);
            if (parent.type.slots.containsKey(relation)) {
                inputs.accept(node(parent, relation));
            } else if (question.stopAt().contains(parent.type.name)
                    && model.relations(parent.type.name).containsKey(relation)) {
                named.accept(Users.of(number));
            }
        }
    }

    /** The users whom a rule gives, by what its inputs now have: those for sure, or all who are possible. */
    Users evaluate(Node node, Rule rule, boolean possible) {
        if (rule instanceof Rule.Exclusion exclusion) {
            return algebra.exclusion(
                    evaluate(node, exclusion.base(), possible), evaluate(node, exclusion.subtract(), !possible));
        }
        if (rule instanceof Rule.Intersection intersection) {
            return intersection.parts().stream()
                    .map(part -> evaluate(node, part, possible))
                    .reduce(algebra::intersection)
                    .orElseThrow();
        }
        List<Users> parts = new ArrayList<>();
        if (rule instanceof Rule.Union union) {
            union.parts().forEach(part -> parts.add(evaluate(node, part, possible)));
        } else {
            walk(node, rule, possible, input -> parts.add(possible ? input.possible : input.sure), parts::add);
        }
        return algebra.union(parts);
    }

    SetupException tooDeep(Node node) {
        return new SetupException("The tuples at " + node.object.type.name + ":" + node.object.id
                + " nest or circle further than the limit of " + question.maxIterations()
                + " iterations: correct them, or raise maxIterations");
    }
}
