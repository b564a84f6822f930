package io.github.camelpipeline.benchmark;

import io.github.camelpipeline.openfga.Tuple;
import io.github.camelpipeline.openfga.internal.model.Model;
import io.github.camelpipeline.openfga.internal.model.ModelFiles;
import io.github.camelpipeline.openfga.internal.model.Standing;
import io.github.camelpipeline.openfga.internal.permissions.Permission;
import io.github.camelpipeline.openfga.internal.permissions.Permissions;
import io.github.camelpipeline.openfga.internal.permissions.Question;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Builds permissions from tuples with nested groups, and then changes single tuples. */
final class PermissionsScenario implements Scenario {
    private static final Model MODEL = ModelFiles.read(
            "the benchmark's",
            unused ->
                    """
        model
          schema 1.1
        type user
        type group
          relations
            define member: [user, group#member]
        type folder
          relations
            define viewer: [user, group#member]
        type document
          relations
            define parent: [folder]
            define blocked: [user]
            define viewer: ([user] or viewer from parent) but not blocked
        """);
    private static final int CHANGES = 500;

    /** Each ten groups form a tree of three levels. A folder has one group and ten documents. */
    private static Tuple tuple(int number, int count) {
        int tenth = count / 10;
        int place = number / 10;
        String document = "document:" + (2 * place + number % 2);
        return switch (number % 10) {
            case 0, 1 -> Tuple.of("folder:" + place / 5, "parent", document);
            case 2, 3 -> Tuple.of("user:" + (number * 31L) % (2 * tenth), "viewer", document);
            case 4 -> Tuple.of("user:" + (number * 17L) % (2 * tenth), "blocked", document);
            case 5 ->
                place % 10 == 0
                        ? Tuple.of("group:" + place + "#member", "viewer", "folder:" + place / 5)
                        : Tuple.of(
                                "group:" + place + "#member",
                                "member",
                                "group:" + (place / 10 * 10 + (place % 10 - 1) / 3));
            default -> Tuple.of("user:" + (number * 7919L + place) % (2 * tenth), "member", "group:" + place);
        };
    }

    @Override
    public void run(Settings settings, SharedServers servers) {
        int count = (int) settings.rows();
        Map<String, List<Double>> seconds = new LinkedHashMap<>();
        long rows = 0;
        for (int run = 0; run < settings.runs(); run++) {
            long start = System.nanoTime();
            Permissions permissions = new Permissions(MODEL, new Question("document", "viewer", Set.of(), 1000, false));
            IntStream.range(0, count).forEach(number -> permissions.set(tuple(number, count), Standing.CERTAIN));
            permissions.update();
            rows = permissions.all().mapToLong(row -> 1).sum();
            seconds.computeIfAbsent("The build", name -> new ArrayList<>()).add((System.nanoTime() - start) / 1e9);
            seconds.computeIfAbsent("A user joins or leaves an inner group", name -> new ArrayList<>())
                    .add(change(permissions, count, tree -> Tuple.of("user:new", "member", "group:" + (tree + 9))));
            seconds.computeIfAbsent("A group joins or leaves a group", name -> new ArrayList<>())
                    .add(change(
                            permissions,
                            count,
                            tree -> Tuple.of("group:" + (tree + 19) + "#member", "member", "group:" + (tree + 9))));
        }
        Results.line(
                "%n### %,d tuples give %,d permissions, in a heap of %d MB%n%n| | Milliseconds | Share of the build | Under 1/1000 |%n|---|--:|--:|---|",
                count, rows, Runtime.getRuntime().maxMemory() >> 20);
        double build = Results.median(seconds.get("The build"));
        seconds.forEach((name, times) -> Results.line(
                "| %s | %.3f | 1/%,.0f | %s |",
                name,
                1000 * Results.median(times),
                build / Results.median(times),
                name.equals("The build") ? "" : build > 1000 * Results.median(times) ? "yes" : "**no**"));
    }

    /** The mean time of a change, with the reading of its rows. */
    private static double change(Permissions permissions, int count, IntFunction<Tuple> ofTree) {
        Random random = new Random(1);
        long start = System.nanoTime();
        for (int change = 0; change < CHANGES; change++) {
            Tuple tuple = ofTree.apply(10 * random.nextInt(count / 100 - 1));
            permissions.set(tuple, Standing.CERTAIN);
            List<Permission> granted = permissions.update().granted().toList();
            permissions.set(tuple, Standing.NONE);
            if (granted.isEmpty()
                    || !granted.equals(permissions.update().revoked().toList())) {
                throw new IllegalStateException("Removing " + tuple + " did not undo adding it");
            }
        }
        return (System.nanoTime() - start) / 1e9 / (2 * CHANGES);
    }
}
