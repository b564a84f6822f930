package io.github.camelpipeline.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** A table from one database to another of the same kind, against both peers and the database's own way. */
record CopyScenario(Callable<Server> database, double overCamelSql, double overSpringBatch, double ofNative)
        implements Scenario {
    /** It must be no slower than either peer. */
    CopyScenario(Callable<Server> database) {
        this(database, 1, 1, Double.NaN);
    }

    @Override
    public void run(Settings settings) throws Exception {
        try (Server server = database.call()) {
            Copy copy = Copy.orders(server, "orders", settings.rows());
            Contestant ours = Contestants.route(copy);
            Contestant limit = server.nativeCopy(copy);
            List<Contestant> all = new ArrayList<>(List.of(ours));
            all.addAll(Contestants.peers(copy));
            all.add(limit);

            Results results = Race.afterWarmUp(all, settings);

            results.print(server.version() + ", " + settings.rows() + " rows");
            results.printSpeedUp(ours.name(), CamelSqlCopy.NAME, overCamelSql);
            results.printSpeedUp(ours.name(), SpringBatchCopy.NAME, overSpringBatch);
            if (!Double.isNaN(ofNative)) {
                results.printTimeLimit(ours.name(), limit.name(), ofNative);
            }
        }
    }
}
