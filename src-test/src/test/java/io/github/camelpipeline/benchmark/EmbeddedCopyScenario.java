package io.github.camelpipeline.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** A table from one embedded database to another, against both peers and the database's own way. */
record EmbeddedCopyScenario(Callable<Server> database) implements Scenario {
    @Override
    public void run(Settings settings, SharedServers servers) throws Exception {
        try (Server server = database.call()) {
            Copy copy = Copy.orders(server, "orders", settings.rows());
            Contestant ours = Contestants.route(copy);
            Contestant limit = server.nativeCopy(copy);
            List<Contestant> all = new ArrayList<>(List.of(ours));
            all.addAll(Contestants.peers(copy));
            all.add(limit);

            Results results = Race.afterWarmUp(all, settings);

            results.print(server.version() + ", " + settings.rows() + " rows");
            results.printSpeedUp(ours.name(), CamelSqlCopy.NAME, 1);
            results.printSpeedUp(ours.name(), SpringBatchCopy.NAME, 1);
        }
    }
}
