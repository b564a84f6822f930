package io.github.camelpipeline.routes.internal.copy;

import static java.util.Objects.requireNonNull;

import io.github.camelpipeline.SetupException;
import io.github.camelpipeline.internal.database.connection.DatabaseTables;
import io.github.camelpipeline.internal.database.schema.TableName;
import io.github.camelpipeline.routes.OptionException;
import io.github.camelpipeline.routes.internal.job.CopyRoute;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Puts the tables of a copy in the order that their foreign keys need. */
final class CopyOrder {
    private final List<TableCopy> copies;
    /** For each table, the parents that the target's foreign keys require to come first. */
    private final Map<TableCopy, List<TableCopy>> enforced = new LinkedHashMap<>();
    /** As {@link #enforced}, but a table that is yet to be created has the parents that it has in the source. */
    private final Map<TableCopy, List<TableCopy>> preferred = new HashMap<>();

    CopyOrder(List<TableCopy> copies) throws SQLException {
        this.copies = copies;
        Set<TableName> seen = new HashSet<>();
        for (TableCopy copy : copies) {
            if (!seen.add(copy.source().table().name())) {
                throw new OptionException("Table " + copy + " is named twice: give each --table once");
            }
            List<TableCopy> parents = parents(copy, TableCopy::target);
            enforced.put(copy, parents);
            preferred.put(
                    copy, copy.target().isPresent() ? parents : parents(copy, each -> Optional.of(each.source())));
        }
    }

    private List<TableCopy> parents(TableCopy child, Function<TableCopy, Optional<TableCopy.End>> side)
            throws SQLException {
        Optional<TableCopy.End> end = side.apply(child);
        if (end.isEmpty()) {
            return List.of();
        }
        List<TableName> parents =
                new DatabaseTables(end.get().database()).parents(end.get().table());
        return copies.stream()
                .filter(other -> !other.equals(child))
                .filter(other -> side.apply(other)
                        .filter(found -> parents.stream()
                                .anyMatch(parent -> same(parent, found.table().name())))
                        .isPresent())
                .toList();
    }

    /** Compares loosely: SQLite keeps the case that the foreign key used, and a driver may name the catalog or the schema. */
    private static boolean same(TableName parent, TableName table) {
        String owner = parent.schema() != null ? parent.schema() : parent.catalog();
        return parent.name().equalsIgnoreCase(table.name())
                && (owner == null || table.schema() == null || owner.equalsIgnoreCase(table.schema()));
    }

    /** Refuses to follow related tables: a parent and its child may both be added after the parent's table was read. */
    void refuseFollowing() {
        enforced.forEach((child, parents) -> {
            if (!parents.isEmpty()) {
                throw new OptionException(
                        "--follow could bring a row of " + child + " before its parent in " + parents.get(0)
                                + ", and the target's foreign key would reject it: leave --follow out, or drop that key");
            }
        });
    }

    /** Parents come first. In a mirror their deletes wait until their children have been deleted or have moved. */
    List<Callable<CopyRoute>> routes() throws Exception {
        List<Callable<CopyRoute>> routes = new ArrayList<>();
        Deque<Callable<CopyRoute>> deletes = new ArrayDeque<>();
        for (TableCopy copy : sorted()) {
            boolean isParent = enforced.values().stream().anyMatch(parents -> parents.contains(copy));
            if (isParent && copy.tracksChanges()) {
                throw new OptionException(
                        "--changes could delete a row of " + copy
                                + " before its children, and the target's foreign key would refuse that: use --mirror, or drop that key");
            }
            boolean hold = copy.mirrors() && isParent;
            routes.add(() -> copy.route(null, hold));
            if (hold) {
                deletes.addFirst(() -> copy.route(null, false));
            }
        }
        routes.addAll(deletes);
        return routes;
    }

    private List<TableCopy> sorted() {
        Set<TableCopy> waiting = new LinkedHashSet<>(copies);
        List<TableCopy> sorted = new ArrayList<>();
        while (!waiting.isEmpty()) {
            TableCopy next = firstWithoutWaitingParent(waiting, preferred)
                    .or(() -> firstWithoutWaitingParent(waiting, enforced))
                    .orElseThrow(() -> cycle(waiting));
            waiting.remove(next);
            sorted.add(next);
        }
        return sorted;
    }

    private static Optional<TableCopy> firstWithoutWaitingParent(
            Set<TableCopy> waiting, Map<TableCopy, List<TableCopy>> parents) {
        return waiting.stream()
                .filter(copy -> requireNonNull(parents.get(copy)).stream().noneMatch(waiting::contains))
                .findFirst();
    }

    private SetupException cycle(Set<TableCopy> waiting) {
        List<TableCopy> path = new ArrayList<>();
        TableCopy at = waiting.iterator().next();
        while (!path.contains(at)) {
            path.add(at);
            at = requireNonNull(enforced.get(at)).stream()
                    .filter(waiting::contains)
                    .findFirst()
                    .orElseThrow();
        }
        path.add(at);
        return new SetupException("The target's foreign keys form a cycle, "
                + path.stream().skip(path.indexOf(at)).map(TableCopy::toString).collect(Collectors.joining(" -> "))
                + ", so no table can come first: drop one of them for the copy, or copy these tables one by one");
    }
}
