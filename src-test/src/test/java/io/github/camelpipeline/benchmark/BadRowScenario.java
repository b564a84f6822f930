package io.github.camelpipeline.benchmark;

import io.github.camelpipeline.RowException;
import java.sql.SQLException;
import java.util.List;

/** PostgreSQL to PostgreSQL with dead letters: what the writer can check itself, and what only the database can. */
final class BadRowScenario implements Scenario {
    @Override
    public void run(Settings settings, SharedServers servers) throws Exception {
        Server server = servers.postgres();
        long rows = settings.rows();
        Contestant clean = load("clean", Copy.orders(server, "clean", rows), "FALSE", "FALSE");
        Contestant tooLong = load("1% too long", Copy.orders(server, "too_long", rows), oneIn(100), "FALSE");
        Contestant refused = load("0.1% breaking a CHECK", Copy.orders(server, "refused", rows), "FALSE", oneIn(1000));
        Results results = Race.afterWarmUp(List.of(clean, tooLong, refused), settings);
        results.print(server.version() + ", " + rows + " rows, with dead letters");
        results.printTimeLimit(tooLong.name(), clean.name(), 1.5);
        results.printTimeLimit(refused.name(), clean.name(), 3);
    }

    private static String oneIn(int rows) {
        return "hashint8extended(id, 42) % " + rows + " = 0";
    }

    /** Spoils the source rows that meet either condition. */
    private static Contestant load(String name, Copy orders, String tooLong, String refused) throws SQLException {
        Server server = orders.server();
        String table = orders.table();
        server.execute("target", "ALTER TABLE " + table + " ADD CHECK (quantity >= 0)");
        // Unlike UPDATE, this keeps the rows in the order of their ids.
        server.execute(
                "source",
                """
                ALTER TABLE %s
                ALTER customer TYPE VARCHAR(41) USING CASE WHEN %s THEN RPAD(customer, 41, 'x') ELSE customer END,
                ALTER quantity TYPE INT USING CASE WHEN %s THEN -1 ELSE quantity END"""
                        .formatted(table, tooLong, refused),
                server.analyze(table));
        String bad = "(" + tooLong + " OR " + refused + ")";
        Copy copy = orders.expecting("NOT " + bad);
        String badIds = ids(server, "source", "SELECT id FROM " + table + " WHERE " + bad);
        Contestant.Work work = Contestants.runRoute(copy, r -> r.onException(RowException.class)
                .handled(true)
                .to("pipeline-dead-letter:" + table + "?url=RAW(" + copy.targetUrl() + ")"));
        return new Contestant(name, "", copy, work, () -> {
            copy.checkTarget();
            String letters = ids(
                    server,
                    "target",
                    "SELECT (letter::json -> 'row' ->> 'id')::bigint AS id FROM pipeline_dead_letter");
            if (!letters.equals(badIds)) {
                throw new IllegalStateException("The dead letters hold " + letters + " instead of " + badIds);
            }
        });
    }

    private static String ids(Server server, String database, String query) throws SQLException {
        return server.value(
                database,
                "SELECT CONCAT(COUNT(*), ' rows with hash ', SUM(" + server.hash("id") + ")) FROM (" + query + ") ids");
    }
}
