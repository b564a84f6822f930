package io.github.camelpipeline.benchmark;

import java.util.List;

/** What the reader costs when there is nothing to do: a poll that finds no row, and a reload that finds no change. */
final class ReaderScenario implements Scenario {
    private static final List<String> HEAP = List.of("-Xmx256m", "-XX:+ExitOnOutOfMemoryError");

    @Override
    public void run(Settings settings) throws Exception {
        try (Server server = new PostgresServer()) {
            if ("idle poll".contains(settings.only())) {
                IdlePolls.run(server, settings);
            }
            if ("reload".contains(settings.only())) {
                reload(server, settings);
            }
        }
    }

    private static void reload(Server server, Settings settings) throws Exception {
        Copy copy = Copy.orders(server, "orders", settings.rows());
        Contestant unchanged = Contestants.command(
                "reload, nothing changed",
                copy,
                HEAP,
                "--operation=apply",
                "--read=fullReload=true",
                "--read=maxReloadRows=" + settings.rows());
        Contestant first = new Contestant("first pass, run once", "", copy, unchanged.work());
        Results results = new Results();
        results.add(first, Race.timeAsItIs(first, "filling"));

        server.execute(
                "target",
                "CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql"
                        + " AS $$ BEGIN RAISE 'The reload wrote to %', TG_TABLE_NAME; END $$");
        for (String table : List.of(copy.table(), "pipeline_checkpoint_row")) {
            server.execute(
                    "target",
                    "CREATE TRIGGER refuse BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON " + table
                            + " EXECUTE FUNCTION refuse()");
        }
        server.checkpoint();
        for (int run = 1; run <= settings.runs(); run++) {
            results.add(unchanged, Race.timeAsItIs(unchanged, "run " + run));
        }
        results.print(server.version() + ", full reload of " + settings.rows() + " rows under -Xmx256m");
        Results.line("| %s: writes no row | 0 rows | yes |", unchanged.name());
    }
}
