package io.github.camelpipeline.openfga.internal.server;

import dev.openfga.sdk.api.model.RelationshipCondition;
import dev.openfga.sdk.api.model.TupleKey;
import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.openfga.Tuple;
import org.jspecify.annotations.Nullable;

/** A tuple with its condition, which is no part of its identity. */
public record StoredTuple(Tuple tuple, @Nullable Condition condition) {
    static StoredTuple of(TupleKey key) {
        Tuple tuple = Tuple.of(key.getUser(), key.getRelation(), key.getObject());
        RelationshipCondition given = key.getCondition();
        if (given == null || given.getName() == null || given.getName().isEmpty()) {
            return new StoredTuple(tuple, null);
        }
        return new StoredTuple(tuple, Condition.of(given.getName(), Json.MAPPER.valueToTree(given.getContext())));
    }

    TupleKey key() {
        TupleKey key =
                new TupleKey().user(tuple.user()).relation(tuple.relation())._object(tuple.object());
        return condition == null
                ? key
                : key.condition(
                        new RelationshipCondition().name(condition.name()).context(condition.contextAsJson()));
    }

    public @Nullable String conditionName() {
        return condition == null ? null : condition.name();
    }
}
