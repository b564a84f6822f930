package io.github.camelpipeline.benchmark;

import java.util.List;

/** The command in a small heap: ten times the rows, wide rows that no key can page through, and huge ones. */
final class MemoryScenario {
    private MemoryScenario() {}

    static void run(Server server, Settings settings, SharedServers servers) throws Exception {
        long rows = settings.rows();
        Contestant small = Contestants.command(rows + " rows", servers.orders(server, rows), "--incremental", "id");
        Contestant large =
                Contestants.command(10 * rows + " rows", servers.orders(server, 10 * rows), "--incremental", "id");
        Contestant wide = Contestants.command(rows + " rows of 1,000 bytes, no key", Copy.wide(server, rows));
        Contestant keyed = Contestants.command("300 rows of 2 MB among small ones", Copy.lumpy(server, true));
        Contestant keyless =
                Contestants.command("300 rows of 2 MB among small ones, no key", Copy.lumpy(server, false));
        Results results = Race.ofProcesses(List.of(small, large, wide, keyed, keyless), settings);
        results.print(server.version() + ", the command under -Xmx128m");
        results.printTimeLimit(large.name(), small.name(), 12);
    }
}
