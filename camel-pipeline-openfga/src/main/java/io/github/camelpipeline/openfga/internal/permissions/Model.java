package io.github.camelpipeline.openfga.internal.permissions;

import com.fasterxml.jackson.databind.JsonNode;
import dev.openfga.language.DslToJsonTransformer;
import dev.openfga.language.errors.DslErrorsException;
import dev.openfga.language.validation.ModelValidator;
import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.openfga.Tuple;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** An authorization model. Two are equal if they define the same. */
public final class Model {
    /**
     * One relation of a type.
     *
     * @param allowed what its tuples may name as their user: {@code user}, {@code user:*} or {@code group#member}
     */
    record Relation(Rule rule, Set<String> allowed, List<String> conditions) {}

    private final Map<String, Map<String, Relation>> types = new TreeMap<>();

    /** From the API's JSON. */
    public Model(JsonNode json) {
        if (!json.path("schema_version").asText().matches("1\\.[12]")) {
            throw new SetupException("The model must have schema_version 1.1 or 1.2");
        }
        for (JsonNode type : json.path("type_definitions")) {
            Map<String, Relation> relations = new TreeMap<>();
            type.path("relations")
                    .properties()
                    .forEach(each -> relations.put(
                            each.getKey(),
                            relation(
                                    each.getValue(),
                                    type.path("metadata").path("relations").path(each.getKey()))));
            types.put(type.path("type").asText(), relations);
        }
    }

    /** From DSL or JSON. The name is for messages. */
    public static Model parse(String name, String text) {
        try {
            if (text.stripLeading().startsWith("{")) {
                JsonNode json = Json.MAPPER.readTree(text);
                return new Model(json.has("authorization_model") ? json.get("authorization_model") : json);
            }
            String dsl = text.replaceAll("\\R", "\n");
            ModelValidator.validateDsl(dsl);
            return new Model(Json.MAPPER.readTree(new DslToJsonTransformer().transform(dsl)));
        } catch (DslErrorsException | IOException e) {
            throw new SetupException("Cannot read the model " + name + ": " + e.getMessage(), e);
        }
    }

    private static Relation relation(JsonNode rule, JsonNode metadata) {
        Set<String> allowed = new TreeSet<>();
        List<String> conditions = new ArrayList<>();
        for (JsonNode user : metadata.path("directly_related_user_types")) {
            String relation = user.path("relation").asText("");
            allowed.add(user.path("type").asText()
                    + (user.hasNonNull("wildcard") ? ":*" : relation.isEmpty() ? "" : "#" + relation));
            if (!user.path("condition").asText("").isEmpty()) {
                conditions.add(user.get("condition").asText());
            }
        }
        return new Relation(rule(rule), allowed, conditions);
    }

    private static Rule rule(JsonNode json) {
        if (json.hasNonNull("this")) {
            return new Rule.Direct();
        } else if (json.hasNonNull("computedUserset")) {
            return new Rule.Computed(json.at("/computedUserset/relation").asText());
        } else if (json.hasNonNull("tupleToUserset")) {
            return new Rule.From(
                    json.at("/tupleToUserset/tupleset/relation").asText(),
                    json.at("/tupleToUserset/computedUserset/relation").asText());
        } else if (!json.at("/union/child").isEmpty()) {
            return new Rule.Union(
                    json.at("/union/child").valueStream().map(Model::rule).toList());
        } else if (!json.at("/intersection/child").isEmpty()) {
            return new Rule.Intersection(json.at("/intersection/child")
                    .valueStream()
                    .map(Model::rule)
                    .toList());
        } else if (json.hasNonNull("difference")) {
            return new Rule.Exclusion(rule(json.at("/difference/base")), rule(json.at("/difference/subtract")));
        }
        throw new SetupException("The model defines a relation by " + json + ", which has no known operator");
    }

    Set<String> types() {
        return types.keySet();
    }

    Map<String, Relation> relations(String type) {
        Map<String, Relation> relations = types.get(type);
        if (relations == null) {
            throw new SetupException("The model has no type " + type + ". It has " + types());
        }
        return relations;
    }

    Relation require(String type, String name) {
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
        return types.containsKey(parts[0])
                && (parts.length == 1 || relations(parts[0]).containsKey(parts[1]));
    }

    /** Whether the tuple's relation may name a userset of its user's type. */
    public boolean allowsUserset(Tuple tuple) {
        Relation relation = types.getOrDefault(tuple.objectType(), Map.of()).get(tuple.relation());
        return relation != null
                && relation.allowed().stream().anyMatch(user -> user.startsWith(tuple.userType() + "#"));
    }

    /** Whether the tuple is valid under this model. */
    public boolean allows(Tuple tuple) {
        Relation relation = types.getOrDefault(tuple.objectType(), Map.of()).get(tuple.relation());
        boolean wildcard = tuple.userId().equals("*");
        return relation != null
                && !tuple.objectId().equals("*")
                && !(wildcard && tuple.userRelation() != null)
                && relation.allowed()
                        .contains(
                                wildcard
                                        ? tuple.userType() + ":*"
                                        : tuple.userRelation() == null
                                                ? tuple.userType()
                                                : tuple.userType() + "#" + tuple.userRelation());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Model model && types.equals(model.types);
    }

    @Override
    public int hashCode() {
        return types.hashCode();
    }
}
