package io.github.camelpipeline.openfga.internal.permissions;

import io.github.camelpipeline.internal.value.Json;
import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.openfga.internal.model.Model;
import io.github.camelpipeline.openfga.internal.model.Standing;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a question, kept current as tuples change. Nodes are worked out from the lowest level up, and a change goes
 * no further than it has an effect.
 *
 * <p>As in OpenFGA's check, a cycle leaves a user's case open: it neither grants, nor lets an exclusion pass. A
 * conditional tuple does the same, so a row holds whatever its conditions come to.
 */
public final class Permissions {
    /** What an update did, to be read before the next. A wildcard whose exceptions changed is in both. */
    public record Difference(Stream<Permission> revoked, Stream<Permission> granted) {}

    private final Graph graph;
    private final int maxIterations;
    private final Queue<Node> queue = new PriorityQueue<>(
            Comparator.comparingInt((Node node) -> node.level).thenComparingInt(node -> node.id));

    /** Refuses a question that the model cannot answer with a {@link SetupException}. */
    public Permissions(Model model, Question question) {
        this.graph = new Graph(model, question);
        this.maxIterations = question.maxIterations();
    }

    /** Refuses as the constructor does. */
    public static void verify(Model model, Question question) {
        new Plan(model, question).slots(question.type());
    }

    /** Adds, changes or removes a tuple, which takes effect in the next update. A repeat is harmless. */
    public void set(Tuple tuple, Standing standing) {
        graph.set(tuple, standing);
    }

    /** Whether setting this would change nothing. */
    public boolean holds(Tuple tuple, Standing standing) {
        return graph.holds(tuple, standing);
    }

    /** After a failure, this object is of no more use. */
    public Difference update() {
        new Ordering(graph, maxIterations).run();
        graph.changed.forEach(this::enqueue);
        graph.changed.clear();
        Map<Node, Users> before = new LinkedHashMap<>();
        for (Node next = queue.poll(); next != null; next = queue.poll()) {
            List<Node> nodes = next.cycle == null ? List.of(next) : next.cycle;
            List<Users> sure = nodes.stream().map(node -> node.sure).toList();
            List<Users> possible = nodes.stream().map(node -> node.possible).toList();
            settle(nodes, next.cycle != null);
            for (int place = 0; place < nodes.size(); place++) {
                Node node = nodes.get(place);
                if (!node.sure.isSame(sure.get(place)) || !node.possible.isSame(possible.get(place))) {
                    for (int id : node.dependents.all()) {
                        enqueue(graph.node(id));
                    }
                    if (graph.isAsked(node)) {
                        before.putIfAbsent(node, sure.get(place));
                    }
                }
            }
            next.queued = false;
        }
        return new Difference(
                before.entrySet().stream().flatMap(old -> rows(old.getKey(), old.getValue(), old.getKey().sure)),
                before.entrySet().stream().flatMap(old -> rows(old.getKey(), old.getKey().sure, old.getValue())));
    }

    /** A cycle waits as its first node. */
    private void enqueue(Node node) {
        Node first = node.cycle == null ? node : node.cycle.get(0);
        if (!first.queued) {
            first.queued = true;
            queue.add(first);
        }
    }

    /** A cycle starts from knowing nothing, or its nodes would keep each other's revoked users alive. */
    private void settle(List<Node> nodes, boolean circles) {
        if (!circles) {
            round(nodes);
            return;
        }
        for (Node node : nodes) {
            node.sure = Users.NONE;
            node.possible = node.slot.subtracted ? graph.everyone : Users.NONE;
        }
        Set<Node> members = new HashSet<>(nodes);
        List<Node> open = nodes;
        for (int rounds = 0; !open.isEmpty(); rounds++) {
            if (rounds > maxIterations) {
                throw graph.tooDeep(open.get(0));
            }
            open = round(open).stream()
                    .flatMapToInt(node -> IntStream.of(node.dependents.all()))
                    .distinct()
                    .mapToObj(graph::node)
                    .filter(members::contains)
                    .toList();
        }
    }

    /** Works out all from the values before the round, so that their order cannot matter. Returns those that changed. */
    private List<Node> round(List<Node> nodes) {
        List<Users> results = new ArrayList<>();
        for (Node node : nodes) {
            results.add(graph.evaluate(node, node.slot.rule, false));
            results.add(
                    node.slot.subtracted
                            ? graph.algebra.shortest(graph.evaluate(node, node.slot.rule, true))
                            : Users.NONE);
        }
        List<Node> changed = new ArrayList<>();
        for (int place = 0; place < nodes.size(); place++) {
            Node node = nodes.get(place);
            Users sure = results.get(2 * place);
            Users possible = results.get(2 * place + 1);
            if (!sure.isSame(node.sure) || !possible.isSame(node.possible)) {
                node.sure = sure;
                node.possible = possible.isSame(sure) ? sure : possible;
                changed.add(node);
            }
        }
        return changed;
    }

    /** All permissions as of the last update. */
    public Stream<Permission> all() {
        return graph.asked().flatMap(node -> rows(node, node.sure, Users.NONE));
    }

    /** The rows of one set that another does not have. */
    private Stream<Permission> rows(Node node, Users users, Users other) {
        return IntStream.of(users.named())
                .mapToObj(graph::entity)
                .filter(user ->
                        !other.names(user.number) || !Objects.equals(exceptions(user, users), exceptions(user, other)))
                .map(user -> new Permission(user.type.name, user.id, node.object.id, exceptions(user, users)));
    }

    private @Nullable String exceptions(Graph.Entity user, Users users) {
        return user.number != user.type.number
                ? null
                : Json.write(IntStream.of(users.except())
                        .mapToObj(graph::entity)
                        .filter(each -> each.type.equals(user.type))
                        .map(each -> each.id)
                        .sorted()
                        .toList());
    }
}
