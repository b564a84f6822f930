package io.github.camelpipeline.benchmark;

import java.util.ArrayList;
import java.util.List;

/** Upserts into a target that already has every second row, with other values, on both databases. */
final class UpsertScenario implements Scenario {
    @Override
    public void run(Settings settings) throws Exception {
        try (Server server = new PostgresServer()) {
            run(server, settings, 2.5, 1.5);
        }
        try (Server server = new MariaDbServer()) {
            run(server, settings, 1, 1);
        }
    }

    private static void run(Server server, Settings settings, double againstCamelSql, double againstSpringBatch)
            throws Exception {
        Copy copy = Copy.orders(server, "orders", settings.rows()).asUpsert();
        Contestant ours = Contestants.route(copy);
        List<Contestant> all = new ArrayList<>(List.of(ours));
        all.addAll(Contestants.peers(copy));

        Results results = Race.afterWarmUp(all, settings);

        results.print(server.version() + ", upsert of " + settings.rows() + " rows, half of them existing");
        results.printSpeedUp(ours.name(), CamelSqlCopy.NAME, againstCamelSql);
        results.printSpeedUp(ours.name(), SpringBatchCopy.NAME, againstSpringBatch);
    }
}
