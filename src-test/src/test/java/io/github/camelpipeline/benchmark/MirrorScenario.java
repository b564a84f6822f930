package io.github.camelpipeline.benchmark;

import java.sql.SQLException;
import java.util.List;

/** A mirror on PostgreSQL against a plain copy: its first pass, and a pass that finds no change. */
final class MirrorScenario implements Scenario {
    private String versionsBefore = "";

    @Override
    public void run(Settings settings, SharedServers servers) throws Exception {
        Copy copy = servers.orders(servers.postgres(), settings.rows());
        Contestant plain = Contestants.command("plain copy", copy);
        Contestant first =
                Contestants.command("mirror, first pass", copy, "--mirror", "--read=maxReloadRows=" + copy.rows());
        boolean followsFirst = !settings.choose(List.of(first)).isEmpty();
        Contestant.Work prepare = () -> {
            if (!followsFirst) {
                copy.emptyTarget();
                first.work().run();
            }
            versionsBefore = rowVersions(copy);
            copy.server().checkpoint();
        };
        Contestant unchanged = new Contestant("mirror, unchanged", "", copy, prepare, first.work(), () -> {
            copy.checkTarget();
            if (!rowVersions(copy).equals(versionsBefore)) {
                throw new IllegalStateException("The unchanged mirror wrote rows or their hashes");
            }
        });

        Results results = Race.ofProcesses(List.of(plain, first, unchanged), settings);

        results.print(copy.server().version() + ", a mirror of " + copy.rows() + " rows, whole processes");
        results.printTimeLimit(first.name(), plain.name(), 2);
        results.printTimeLimit(unchanged.name(), plain.name(), 1);
    }

    /** Any write changes this, since a row's xmin is the transaction that wrote it. */
    private static String rowVersions(Copy copy) throws SQLException {
        String sum = "(SELECT SUM(xmin::text::bigint) FROM %s)";
        return copy.server()
                .value(
                        "target",
                        "SELECT CONCAT(%s, ' ', %s)"
                                .formatted(sum.formatted(copy.table()), sum.formatted("pipeline_checkpoint_row")));
    }
}
