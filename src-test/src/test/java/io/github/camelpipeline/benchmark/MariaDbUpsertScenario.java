package io.github.camelpipeline.benchmark;

import java.util.ArrayList;
import java.util.List;

/** Upserts into a target that already has every second row, with other values. */
final class MariaDbUpsertScenario implements Scenario {
    @Override
    public void run(Settings settings, SharedServers servers) throws Exception {
        Server server = servers.mariaDb();
        Copy copy = servers.orders(server, settings.rows()).asUpsert();
        Contestant ours = Contestants.route(copy);
        List<Contestant> all = new ArrayList<>(List.of(ours));
        all.addAll(Contestants.peers(copy));

        Results results = Race.afterWarmUp(all, settings);

        results.print(server.version() + ", upsert of " + settings.rows() + " rows, half of them existing");
        results.printSpeedUp(ours.name(), CamelSqlCopy.NAME, 1);
        results.printSpeedUp(ours.name(), SpringBatchCopy.NAME, 1);
    }
}
