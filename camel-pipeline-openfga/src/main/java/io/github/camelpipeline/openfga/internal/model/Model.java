package io.github.camelpipeline.openfga.internal.model;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.openfga.Tuple;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An authorization model. Two are equal if they define the same.
 *
 * @param definitions the relations of each type
 * @param conditions the names of its conditions
 */
public record Model(Map<String, Map<String, Relation>> definitions, Set<String> conditions) {
    /** One relation of a type, with what its tuples may name as their user. */
    public record Relation(Rule rule, List<Allowed> allowed) {}

    /**
     * One kind of user, such as {@code user}, {@code user:*} or {@code group#member with on_site}.
     *
     * @param relation empty unless it is a userset
     * @param condition empty if it has none
     */
    public record Allowed(String type, String relation, boolean wildcard, String condition) {
        public boolean isPlain() {
            return relation.isEmpty() && !wildcard;
        }

        boolean fits(Tuple tuple) {
            return type.equals(tuple.userType())
                    && wildcard == tuple.userId().equals("*")
                    && relation.equals(Objects.toString(tuple.userRelation(), ""));
        }
    }

    /** One relation, by name. */
    record Name(String type, String relation) {
        @Override
        public String toString() {
            return type + "#" + relation;
        }
    }

    /** From the API's JSON, which a server has checked. */
    public static Model of(JsonNode json) {
        return ModelJson.read(json);
    }

    public Set<String> types() {
        return definitions.keySet();
    }

    public Map<String, Relation> relations(String type) {
        Map<String, Relation> relations = definitions.get(type);
        if (relations == null) {
            throw new SetupException("The model has no type " + type + ". It has " + types());
        }
        return relations;
    }

    public Relation require(String type, String name) {
        Relation relation = relations(type).get(name);
        if (relation == null) {
            throw new SetupException("Type " + type + " of the model has no relation " + name + ". It has "
                    + relations(type).keySet());
        }
        return relation;
    }

    /** Whether it has a type, or a pair such as {@code document:viewer}. */
    public boolean defines(String name) {
        String[] parts = name.split(":", 2);
        return definitions.containsKey(parts[0])
                && (parts.length == 1 || relations(parts[0]).containsKey(parts[1]));
    }

    private List<Allowed> allowed(Tuple tuple) {
        Relation relation =
                definitions.getOrDefault(tuple.objectType(), Map.of()).get(tuple.relation());
        return relation == null ? List.of() : relation.allowed();
    }

    /** The relations by which the tuple's user could be a userset. */
    public Stream<String> usersetsOf(Tuple tuple) {
        return allowed(tuple).stream()
                .filter(user ->
                        user.type().equals(tuple.userType()) && !user.relation().isEmpty())
                .map(Allowed::relation);
    }

    /** Whether the model allows the tuple, with some condition or with none. */
    public boolean mayAllow(Tuple tuple) {
        for (Allowed user : allowed(tuple)) {
            if (user.fits(tuple)) {
                return !tuple.objectId().equals("*");
            }
        }
        return false;
    }

    /** What a stored tuple counts for, given the name of its condition. */
    public Standing standing(Tuple tuple, @Nullable String condition) {
        Standing standing = Standing.NONE;
        for (Allowed user : mayAllow(tuple) ? allowed(tuple) : List.<Allowed>of()) {
            if (user.type().equals(tuple.userType()) && user.condition().equals(Objects.toString(condition, ""))) {
                if (condition == null && user.fits(tuple)) {
                    return Standing.CERTAIN;
                }
                // The server matches conditions loosely: a plain type without one lets its usersets go without, too.
                // No row should depend on that, so such a tuple counts as open.
                if (condition != null || (user.isPlain() && tuple.userRelation() != null)) {
                    standing = Standing.CONDITIONAL;
                }
            }
        }
        return standing;
    }

    /** Whether some exclusion depends on the tuple's relation, so that leaving the tuple out could grant something. */
    public boolean subtracts(Tuple tuple) {
        return subtracted().contains(new Name(tuple.objectType(), tuple.relation()));
    }

    /** The relations that allow a condition and that some exclusion depends on, in order, each as {@code type#relation}. */
    public List<String> conditionalExclusions() {
        return subtracted().stream()
                .filter(name -> require(name.type(), name.relation()).allowed().stream()
                        .anyMatch(user -> !user.condition().isEmpty()))
                .map(Name::toString)
                .sorted()
                .toList();
    }

    private Set<Name> subtracted() {
        Deque<Name> open = new ArrayDeque<>();
        definitions.forEach((type, relations) -> relations.forEach((name, relation) -> relation.rule()
                .withParts()
                .filter(Rule.Exclusion.class::isInstance)
                .flatMap(rule -> ((Rule.Exclusion) rule).subtract().withParts())
                .forEach(rule -> open.addAll(reads(new Name(type, name), rule)))));
        Set<Name> subtracted = new HashSet<>();
        while (!open.isEmpty()) {
            Name name = open.pop();
            if (subtracted.add(name)) {
                require(name.type(), name.relation())
                        .rule()
                        .withParts()
                        .forEach(rule -> open.addAll(reads(name, rule)));
            }
        }
        return subtracted;
    }

    /** The relations whose users or tuples one part of a relation's rule reads. */
    private List<Name> reads(Name own, Rule rule) {
        if (rule instanceof Rule.Computed computed) {
            return List.of(new Name(own.type(), computed.relation()));
        } else if (rule instanceof Rule.From from) {
            return Stream.concat(Stream.of(new Name(own.type(), from.tupleset())), targets(own.type(), from))
                    .toList();
        } else if (rule instanceof Rule.Direct) {
            Stream<Name> usersets = require(own.type(), own.relation()).allowed().stream()
                    .filter(user -> !user.relation().isEmpty())
                    .map(user -> new Name(user.type(), user.relation()));
            return Stream.concat(Stream.of(own), usersets).toList();
        }
        return List.of();
    }

    /** The relations that a {@code from} of a type leads to. */
    Stream<Name> targets(String type, Rule.From from) {
        return require(type, from.tupleset()).allowed().stream()
                .filter(parent ->
                        definitions.getOrDefault(parent.type(), Map.of()).containsKey(from.relation()))
                .map(parent -> new Name(parent.type(), from.relation()));
    }
}
