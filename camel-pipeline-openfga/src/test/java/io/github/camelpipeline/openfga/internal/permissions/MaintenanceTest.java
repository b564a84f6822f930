package io.github.camelpipeline.openfga.internal.permissions;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.openfga.internal.model.Model;
import io.github.camelpipeline.openfga.internal.model.Rule;
import io.github.camelpipeline.openfga.internal.model.Standing;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random changes under random models, against a fresh computation and against a check that shares no code with it. */
class MaintenanceTest {
    private static final List<String> RELATIONS = List.of("a", "b", "c");
    private static final List<String> USERS = List.of("user:1", "user:2", "user:*", "bot:1", "bot:*");
    private static final int OBJECTS = 3;
    private static final int OPEN = 1;
    private static final int YES = 2;

    private final Set<Tuple> tuples = new LinkedHashSet<>();
    private final Set<Tuple> conditional = new HashSet<>();
    private Random random;
    private Model model;

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private Object rule(int depth) {
        return switch (random.nextInt(depth == 0 ? 4 : 8)) {
            case 0, 1 -> Map.of("this", Map.of());
            case 2 -> Map.of("computedUserset", Map.of("relation", any(RELATIONS)));
            case 3 ->
                Map.of(
                        "tupleToUserset",
                        Map.of(
                                "tupleset",
                                Map.of("relation", "parent"),
                                "computedUserset",
                                Map.of("relation", any(RELATIONS))));
            case 4 -> Map.of("difference", Map.of("base", rule(depth - 1), "subtract", rule(depth - 1)));
            default ->
                Map.of(
                        any(List.of("union", "union", "intersection")),
                        Map.of("child", List.of(rule(depth - 1), rule(depth - 1))));
        };
    }

    private Model model() {
        Map<String, Object> relations = new TreeMap<>(Map.of("parent", Map.of("this", Map.of())));
        Map<String, Object> metadata =
                new TreeMap<>(Map.of("parent", Map.of("directly_related_user_types", List.of(Map.of("type", "doc")))));
        List<Object> allowed = new ArrayList<>();
        Stream.of("user", "bot")
                .forEach(type ->
                        allowed.addAll(List.of(Map.of("type", type), Map.of("type", type, "wildcard", Map.of()))));
        RELATIONS.forEach(name -> allowed.add(Map.of("type", "doc", "relation", name)));
        for (String name : RELATIONS) {
            relations.put(name, rule(2));
            metadata.put(name, Map.of("directly_related_user_types", allowed));
        }
        return Model.of(Json.MAPPER.valueToTree(Map.of(
                "schema_version",
                "1.1",
                "type_definitions",
                List.of(
                        Map.of("type", "user"),
                        Map.of("type", "bot"),
                        Map.of("type", "doc", "relations", relations, "metadata", Map.of("relations", metadata))))));
    }

    private Tuple tuple() {
        String other = "doc:" + random.nextInt(OBJECTS);
        String object = "doc:" + random.nextInt(OBJECTS);
        return switch (random.nextInt(6)) {
            case 0 -> Tuple.of(other, "parent", object);
            case 1 -> Tuple.of(other + "#" + any(RELATIONS), any(RELATIONS), object);
            default -> Tuple.of(any(USERS), any(RELATIONS), object);
        };
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("pipeline.test.seeds", 300));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theMaintainedRowsEqualAFreshComputation(int seed) {
        random = new Random(seed * 7919L);
        model = model();
        Question question = new Question("doc", "a", Set.of(), 1000, true);
        Permissions maintained = new Permissions(model, question);
        Set<Permission> table = new HashSet<>();
        for (int step = 0; step < 40; step++) {
            for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
                boolean present = random.nextInt(24) >= tuples.size();
                Tuple tuple = present || random.nextInt(9) == 0 ? tuple() : any(List.copyOf(tuples));
                conditional.remove(tuple);
                if (seed % 2 == 1 && random.nextInt(3) == 0) {
                    conditional.add(tuple);
                }
                maintained.set(tuple, present ? standing(tuple) : Standing.NONE);
                tuples.remove(tuple);
                tuples.addAll(present ? List.of(tuple) : List.of());
            }
            Permissions.Difference difference = maintained.update();
            difference.revoked().forEach(row -> assertThat(table.remove(row)).isTrue());
            difference.granted().forEach(row -> assertThat(table.add(row)).isTrue());

            Permissions fresh = new Permissions(model, question);
            tuples.forEach(tuple -> fresh.set(tuple, standing(tuple)));
            fresh.update();
            assertThat(table).as("step %d", step).isEqualTo(fresh.all().collect(Collectors.toSet()));
            compareWithCheck(List.copyOf(table));
        }
    }

    private Standing standing(Tuple tuple) {
        return conditional.contains(tuple) ? Standing.CONDITIONAL : Standing.CERTAIN;
    }

    private void compareWithCheck(List<Permission> rows) {
        for (String user : List.of("user:1", "user:2", "user:stranger", "bot:1")) {
            for (int object = 0; object < OBJECTS; object++) {
                assertThat(ConformanceTest.grants(rows, user.split(":")[0], user.split(":")[1], String.valueOf(object)))
                        .as("%s on %d with %s", user, object, tuples)
                        .isEqualTo(check(user, "doc:" + object, "a", new HashSet<>()) == YES);
            }
        }
    }

    /** As OpenFGA does it: down every path, where a repeated node or an unknown condition leaves the case open. */
    private int check(String user, String object, String relation, Set<String> path) {
        if (!path.add(object + relation)) {
            return OPEN;
        }
        int result =
                check(user, object, relation, model.require("doc", relation).rule(), path);
        path.remove(object + relation);
        return result;
    }

    private int check(String user, String object, String relation, Rule rule, Set<String> path) {
        ToIntFunction<Rule> part = inner -> check(user, object, relation, inner, path);
        if (rule instanceof Rule.Computed computed) {
            return check(user, object, computed.relation(), path);
        } else if (rule instanceof Rule.Union union) {
            return union.parts().stream().mapToInt(part).max().orElseThrow();
        } else if (rule instanceof Rule.Intersection intersection) {
            return intersection.parts().stream().mapToInt(part).min().orElseThrow();
        } else if (rule instanceof Rule.Exclusion exclusion) {
            return Math.min(part.applyAsInt(exclusion.base()), YES - part.applyAsInt(exclusion.subtract()));
        }
        return tuples.stream()
                .filter(tuple -> tuple.object().equals(object)
                        && tuple.relation().equals(rule instanceof Rule.From ? "parent" : relation))
                .mapToInt(tuple -> Math.min(
                        conditional.contains(tuple) ? OPEN : YES,
                        rule instanceof Rule.From from
                                ? check(user, tuple.user(), from.relation(), path)
                                : tuple.userRelation() != null
                                        ? check(user, "doc:" + tuple.userId(), tuple.userRelation(), path)
                                        : tuple.user().equals(user)
                                                        || tuple.user().equals(user.split(":")[0] + ":*")
                                                ? YES
                                                : 0))
                .max()
                .orElse(0);
    }
}
