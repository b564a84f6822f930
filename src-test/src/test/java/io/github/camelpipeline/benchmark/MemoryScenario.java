package io.github.camelpipeline.benchmark;

import java.util.List;
import java.util.concurrent.Callable;

/** The command in a small heap: ten times the rows, wide rows that no key can page through, and huge ones. */
record MemoryScenario(Callable<Server> database) implements Scenario {
    private static final List<String> SMALL_HEAP = List.of("-Xmx128m", "-XX:+ExitOnOutOfMemoryError");

    @Override
    public void run(Settings settings) throws Exception {
        try (Server server = database.call()) {
            run(server, settings);
        }
    }

    private static void run(Server server, Settings settings) throws Exception {
        long rows = settings.rows();
        Contestant small = Contestants.command(
                rows + " rows", Copy.orders(server, "orders", rows), SMALL_HEAP, "--incremental", "id");
        Contestant large = Contestants.command(
                10 * rows + " rows", Copy.orders(server, "more_orders", 10 * rows), SMALL_HEAP, "--incremental", "id");
        Contestant wide =
                Contestants.command(rows + " rows of 1,000 bytes, no key", Copy.wide(server, rows), SMALL_HEAP);
        Contestant keyed =
                Contestants.command("300 rows of 2 MB among small ones", Copy.lumpy(server, true), SMALL_HEAP);
        Contestant keyless =
                Contestants.command("300 rows of 2 MB among small ones, no key", Copy.lumpy(server, false), SMALL_HEAP);
        Results results = Race.run(List.of(small, large, wide, keyed, keyless), settings);
        results.print(server.version() + ", the command under -Xmx128m");
        results.printTimeLimit(large.name(), small.name(), 12);
    }
}
