package io.github.camelpipeline.openfga.internal.permissions;

import io.github.camelpipeline.openfga.internal.model.Standing;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One relation of one object, with its tuples and the users who have it. */
final class Node {
    /** What some tuples name as their users. */
    static final class Links {
        /** Entities. */
        final Ids users = new Ids();

        /** Nodes. */
        final Ids usersets = new Ids();

        Ids of(boolean userset) {
            return userset ? usersets : users;
        }
    }

    /** The level of a node that has yet to be put in order. */
    static final int UNORDERED = -1;

    final int id;
    final Graph.Entity object;
    final Plan.Slot slot;

    /** What its tuples name, where they have no condition. */
    final Links certain = new Links();

    /** What its conditional tuples name; null until it has one. */
    @Nullable
    Links conditional;

    /** The nodes that depend on it, or once did. */
    final Ids dependents = new Ids();

    /** Those who have the relation. */
    Users sure = Users.NONE;

    /** Those too for whom a cycle or a condition leaves it open. It is kept only where an exclusion needs it. */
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

    /** What its tuples name for sure, or possibly. */
    List<Links> links(boolean possible) {
        return possible && conditional != null ? List.of(certain, conditional) : List.of(certain);
    }

    Standing standing(boolean userset, int link) {
        if (certain.of(userset).contains(link)) {
            return Standing.CERTAIN;
        }
        return conditional != null && conditional.of(userset).contains(link) ? Standing.CONDITIONAL : Standing.NONE;
    }

    void set(boolean userset, int link, Standing standing) {
        certain.of(userset).set(link, standing == Standing.CERTAIN);
        if (conditional == null && standing == Standing.CONDITIONAL) {
            conditional = new Links();
        }
        if (conditional != null) {
            conditional.of(userset).set(link, standing == Standing.CONDITIONAL);
        }
    }
}
