package io.github.camelpipeline.benchmark;

import java.util.ArrayList;
import java.util.List;

/** MariaDB to MariaDB, against both peers with each of the driver's bulk options. */
final class MariaDbScenario implements Scenario {
    @Override
    public void run(Settings settings) throws Exception {
        try (Server server = new MariaDbServer()) {
            Copy copy = Copy.orders(server, "orders", settings.rows());
            Contestant ours = Contestants.route(copy);
            List<Contestant> all = new ArrayList<>(List.of(ours));
            all.addAll(Contestants.peers(copy));
            Results results = Race.afterWarmUp(all, settings);
            results.print(server.version() + ", " + settings.rows() + " rows");
            results.printSpeedUp(ours.name(), CamelSqlCopy.NAME, 1);
            results.printSpeedUp(ours.name(), SpringBatchCopy.NAME, 1);
        }
    }
}
