package io.github.camelpipeline.openfga.internal.permissions;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gives levels to the rewired nodes and all above them, and finds their cycles: Tarjan's algorithm, without recursion. */
final class Ordering {
    /** A node that has been entered, but not ordered. */
    private static final class Visit {
        final Node node;
        final List<Node> inputs;
        final int place;
        int lowest;
        int next;

        Visit(Node node, List<Node> inputs, int place) {
            this.node = node;
            this.inputs = inputs;
            this.place = place;
            this.lowest = place;
        }
    }

    private final Graph graph;
    private final int maxDepth;
    private final List<Visit> open = new ArrayList<>();
    private final Map<Node, Visit> entered = new HashMap<>();

    Ordering(Graph graph, int maxDepth) {
        this.graph = graph;
        this.maxDepth = maxDepth;
    }

    void run() {
        List<Node> region = graph.rewired;
        // Both loops lengthen the list as they go.
        for (int place = 0; place < region.size(); place++) {
            Node node = region.get(place);
            node.level = Node.UNORDERED;
            graph.inputs(node).forEach(input -> input.dependents.add(node.id));
        }
        for (int place = 0; place < region.size(); place++) {
            for (int id : region.get(place).dependents.all()) {
                if (graph.node(id).level != Node.UNORDERED) {
                    graph.node(id).level = Node.UNORDERED;
                    region.add(graph.node(id));
                }
            }
        }
        for (Node node : region) {
            if (node.level == Node.UNORDERED) {
                descend(node);
            }
        }
        region.clear();
    }

    private Visit enter(Node node) {
        Visit visit = new Visit(node, graph.inputs(node), open.size());
        open.add(visit);
        entered.put(node, visit);
        return visit;
    }

    private void descend(Node start) {
        Deque<Visit> path = new ArrayDeque<>(List.of(enter(start)));
        while (!path.isEmpty()) {
            Visit visit = path.element();
            if (visit.next < visit.inputs.size()) {
                Node input = visit.inputs.get(visit.next++);
                if (entered.containsKey(input)) {
                    visit.lowest = Math.min(visit.lowest, requireNonNull(entered.get(input)).place);
                } else if (input.level == Node.UNORDERED) {
                    path.push(enter(input));
                }
            } else if (path.pop().lowest == visit.place) {
                close(open.subList(visit.place, open.size()));
            } else {
                path.element().lowest = Math.min(path.element().lowest, visit.lowest);
            }
        }
    }

    private void close(List<Visit> component) {
        int level = 0;
        int depth = 0;
        boolean circles = false;
        for (Visit visit : component) {
            for (Node input : visit.inputs) {
                if (input.level == Node.UNORDERED) {
                    circles = true;
                } else {
                    level = Math.max(level, input.level + 1);
                    depth = Math.max(depth, input.depth + (input.object.equals(visit.node.object) ? 0 : 1));
                }
            }
        }
        if (depth > maxDepth) {
            throw graph.tooDeep(component.get(0).node);
        }
        List<Node> cycle = circles ? component.stream().map(visit -> visit.node).toList() : null;
        for (Visit visit : component) {
            Node node = visit.node;
            if (circles || node.cycle != null) {
                graph.changed.add(node);
            }
            node.level = level;
            node.depth = depth;
            node.cycle = cycle;
            entered.remove(node);
        }
        component.clear();
    }
}
