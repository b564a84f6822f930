package io.github.camelpipeline.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** Upserts into a target that already has every second row, with other values. */
record UpsertScenario(Callable<Server> database, double againstCamelSql, double againstSpringBatch)
        implements Scenario {
    @Override
    public void run(Settings settings) throws Exception {
        try (Server server = database.call()) {
            run(server, settings);
        }
    }

    private void run(Server server, Settings settings) throws Exception {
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
