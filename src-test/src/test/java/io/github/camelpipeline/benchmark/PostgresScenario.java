package io.github.camelpipeline.benchmark;

import java.util.ArrayList;
import java.util.List;

/** PostgreSQL to PostgreSQL, against both peers and against the database's own COPY. */
final class PostgresScenario implements Scenario {
    @Override
    public void run(Settings settings) throws Exception {
        try (Server server = new PostgresServer()) {
            Copy copy = Copy.orders(server, "orders", settings.rows());
            Contestant ours = Contestants.route(copy);
            Contestant pipe = PipedCopy.of(copy);
            List<Contestant> all = new ArrayList<>(List.of(ours));
            all.addAll(Contestants.peers(copy));
            all.add(pipe);
            Results results = Race.afterWarmUp(all, settings);
            results.print(server.version() + ", " + settings.rows() + " rows");
            results.printSpeedUp(ours.name(), CamelSqlCopy.NAME, 4);
            results.printSpeedUp(ours.name(), SpringBatchCopy.NAME, 2.5);
            results.printTimeLimit(ours.name(), pipe.name(), 1.75);
        }
    }
}
