package io.github.camelpipeline.openfga.internal.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeType;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.github.camelpipeline.SetupException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a model's JSON by the rules of Protocol Buffers: each field has two spellings, and null means absent. */
final class ModelJson {
    private static final Pattern UNDERSCORE = Pattern.compile("_(\\w)");
    private static final List<String> OPERATORS =
            List.of("this", "computed_userset", "tuple_to_userset", "union", "intersection", "difference");

    private ModelJson() {}

    static Model read(JsonNode json) {
        if (!text(json, "schema_version").matches("1\\.[12]")) {
            throw new SetupException("The model must have schema_version 1.1 or 1.2");
        }
        Map<String, Map<String, Model.Relation>> types = new TreeMap<>();
        for (JsonNode type : field(json, "type_definitions", JsonNodeType.ARRAY)) {
            if (types.put(text(type, "type"), relations(type)) != null) {
                throw new SetupException("The model defines type " + text(type, "type") + " twice");
            }
        }
        Set<String> conditions = new TreeSet<>();
        object(json, "conditions").properties().forEach(each -> {
            if (!each.getKey().equals(text(each.getValue(), "name"))
                    || text(each.getValue(), "expression").isBlank()) {
                throw new SetupException("Condition " + each.getKey() + " must have that name, and an expression");
            }
            conditions.add(each.getKey());
        });
        return new Model(types, conditions);
    }

    private static Map<String, Model.Relation> relations(JsonNode type) {
        Map<String, Model.Relation> relations = new TreeMap<>();
        JsonNode metadata = object(object(type, "metadata"), "relations");
        object(type, "relations").properties().forEach(each -> {
            Model.Name name = new Model.Name(text(type, "type"), each.getKey());
            List<Model.Allowed> allowed = field(
                            metadata.path(each.getKey()), "directly_related_user_types", JsonNodeType.ARRAY)
                    .valueStream()
                    .map(user -> allowed(name, user))
                    .toList();
            relations.put(each.getKey(), new Model.Relation(rule(name, each.getValue()), allowed));
        });
        return relations;
    }

    private static Model.Allowed allowed(Model.Name name, JsonNode user) {
        boolean wildcard = object(user, "wildcard").isObject();
        if (wildcard && !text(user, "relation").isEmpty()) {
            throw new SetupException("Relation " + name + " allows a user that is both a wildcard and a userset");
        }
        return new Model.Allowed(text(user, "type"), text(user, "relation"), wildcard, text(user, "condition"));
    }

    private static Rule rule(Model.Name name, JsonNode json) {
        List<String> given = OPERATORS.stream()
                .filter(operator -> object(json, operator).isObject())
                .toList();
        if (given.size() != 1) {
            throw new SetupException(
                    "Relation " + name + " is defined by " + json + ", which must have exactly one of " + OPERATORS);
        }
        JsonNode body = object(json, given.get(0));
        return switch (given.get(0)) {
            case "this" -> new Rule.Direct();
            case "computed_userset" -> new Rule.Computed(text(body, "relation"));
            case "tuple_to_userset" ->
                new Rule.From(
                        text(object(body, "tupleset"), "relation"), text(object(body, "computed_userset"), "relation"));
            case "union" -> new Rule.Union(children(name, body));
            case "intersection" -> new Rule.Intersection(children(name, body));
            default -> new Rule.Exclusion(rule(name, object(body, "base")), rule(name, object(body, "subtract")));
        };
    }

    private static List<Rule> children(Model.Name name, JsonNode body) {
        JsonNode children = field(body, "child", JsonNodeType.ARRAY);
        if (children.isEmpty()) {
            throw new SetupException("Relation " + name + " has a union or intersection with no child");
        }
        return children.valueStream().map(child -> rule(name, child)).toList();
    }

    private static String text(JsonNode parent, String name) {
        return field(parent, name, JsonNodeType.STRING).asText();
    }

    static JsonNode object(JsonNode parent, String name) {
        return field(parent, name, JsonNodeType.OBJECT);
    }

    /** The field whose name has underscores, or the same in camel case; else a missing node. */
    private static JsonNode field(JsonNode parent, String name, JsonNodeType kind) {
        String camelCase =
                UNDERSCORE.matcher(name).replaceAll(match -> match.group(1).toUpperCase(Locale.ROOT));
        List<JsonNode> found = Stream.of(name, camelCase)
                .distinct()
                .filter(parent::hasNonNull)
                .map(parent::get)
                .toList();
        if (found.size() > 1) {
            throw new SetupException("The model has both " + name + " and " + camelCase + " in one place");
        }
        if (!found.isEmpty() && found.get(0).getNodeType() != kind) {
            throw new SetupException("The model's " + name + " must be a JSON "
                    + kind.name().toLowerCase(Locale.ROOT) + ", not " + found.get(0));
        }
        return found.isEmpty() ? MissingNode.getInstance() : found.get(0);
    }
}
