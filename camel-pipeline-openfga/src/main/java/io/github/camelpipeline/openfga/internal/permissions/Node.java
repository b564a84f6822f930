package io.github.camelpipeline.openfga.internal.permissions;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One relation of one object, with its tuples and the users who have it. */
final class Node {
    /** The level of a node that has yet to be put in order. */
    static final int UNORDERED = -1;

    final int id;
    final Graph.Entity object;
    final Plan.Slot slot;

    /** The entities that its tuples name. */
    final Ids users = new Ids();

    /** The nodes that its tuples name. */
    final Ids usersets = new Ids();

    /** The nodes that depend on it, or once did. */
    final Ids dependents = new Ids();

    /** Those who have the relation. */
    Users sure = Users.NONE;

    /** Those too for whom a cycle leaves it open. It is kept only where an exclusion needs it. */
    Users possible = Users.NONE;

    /** Higher than that of all it depends on, outside its cycle. */
    int level = UNORDERED;

    /** The most steps from object to object below it. */
    int depth;

    /** The nodes that depend on each other, this among them. */
    @Nullable
    List<Node> cycle;

    boolean queued;

    Node(int id, Graph.Entity object, Plan.Slot slot) {
        this.id = id;
        this.object = object;
        this.slot = slot;
    }
}
