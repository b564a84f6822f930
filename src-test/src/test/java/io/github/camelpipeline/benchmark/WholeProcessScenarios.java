package io.github.camelpipeline.benchmark;

import java.util.ArrayList;
import java.util.List;

/** Copies within one kind of server, in which each contestant is timed from the start of its process to the end. */
final class WholeProcessScenarios {
    private WholeProcessScenarios() {}

    static Scenario againstPipedCopy(Distance distance, double mostTime) {
        return (settings, servers) -> {
            Copy copy = servers.postgresOrders(settings.rows(), distance);
            againstNativeCopy(copy, distance.description(), mostTime, settings);
        };
    }

    static Scenario againstInsertSelect(double mostTime) {
        return (settings, servers) -> {
            Copy copy = servers.orders(servers.mariaDb(), settings.rows());
            againstNativeCopy(copy, Distance.NEAR.description(), mostTime, settings);
        };
    }

    static Scenario routeAgainstSpringBatch(Distance distance, double leastSpeed) {
        return (settings, servers) -> {
            Copy copy = servers.postgresOrders(settings.rows(), distance);
            againstSpringBatch(Contestants.routeInNewJvm(copy), distance.description(), leastSpeed, settings);
        };
    }

    static Scenario upsertAgainstSpringBatch(double leastSpeed) {
        return (settings, servers) -> {
            Copy copy = servers.orders(servers.postgres(), settings.rows()).asUpsert();
            Contestant ours = Contestants.command("pipeline copy", copy, "--incremental=id", "--operation=upsert");
            againstSpringBatch(ours, "upserted, half of them existing", leastSpeed, settings);
        };
    }

    private static void againstNativeCopy(Copy copy, String detail, double mostTime, Settings settings)
            throws Exception {
        Contestant ours = Contestants.command("pipeline copy", copy, "--incremental=id");
        Contestant peer = copy.server().nativeCopy(copy);
        race(List.of(ours, peer), detail, settings).printTimeLimit(ours.name(), peer.name(), mostTime);
    }

    private static void againstSpringBatch(Contestant ours, String detail, double leastSpeed, Settings settings)
            throws Exception {
        List<Contestant> all = new ArrayList<>(List.of(ours));
        all.addAll(SpringBatchCopy.inNewJvm(ours.copy()));
        race(all, detail, settings).printSpeedUp(ours.name(), SpringBatchCopy.NAME, leastSpeed);
    }

    private static Results race(List<Contestant> contestants, String detail, Settings settings) throws Exception {
        Results results = Race.ofProcesses(contestants, settings);
        String server = contestants.get(0).copy().server().version();
        results.print(server + ", " + settings.rows() + " rows, " + detail + ", whole processes");
        return results;
    }
}
