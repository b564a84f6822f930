package io.github.camelpipeline.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;

/** A MariaDB table into an empty PostgreSQL database, in which each contestant creates the table and its key. */
final class PgloaderScenario implements Scenario {
    private static final String PEER = "pgloader";

    /** A database of its own, since pgloader changes its settings. */
    private static final String DATABASE = "migrated";

    private static final String LOAD =
            """
            LOAD DATABASE FROM mysql://root@127.0.0.1:%d/source INTO postgresql://postgres@127.0.0.1:%d/%s
            WITH create tables, create indexes, on error stop, %s
            SET PostgreSQL PARAMETERS maintenance_work_mem TO '512MB', work_mem TO '64MB'
            CAST type datetime TO timestamp
            INCLUDING ONLY TABLE NAMES MATCHING '%s'
            ALTER SCHEMA 'source' RENAME TO 'public';
            """;

    /** The two servers share no hash function but MD5, so each hashes the same text of a row. */
    private static final String MARIADB_DIGEST =
            """
            SELECT CONCAT(COUNT(*), ' rows with hash ', SUM(CAST(CONV(LEFT(MD5(CONCAT_WS('|',
              id, quantity, customer, product, amount, placed, due, paid, token, note)), 8), 16, 10) AS UNSIGNED)))
            FROM\s""";

    private static final String POSTGRES_DIGEST =
            """
            SELECT CONCAT(COUNT(*), ' rows with hash ', SUM(('x' || LEFT(MD5(CONCAT_WS('|',
              id, quantity, customer, product, amount, placed, due, paid::int, token, note)), 8))::bit(32)::bigint))
            FROM\s""";

    @Override
    public void run(Settings settings, SharedServers servers) throws Exception {
        if (!Processes.isOnPath(PEER)) {
            Results.line("%nMariaDB to PostgreSQL is left out: pgloader is not on the PATH.");
            return;
        }
        PostgresServer postgres = servers.postgres();
        Copy orders = servers.orders(servers.mariaDb(), settings.rows());
        Copy copy = orders.through(orders.sourceUrl(), postgres.url(DATABASE));
        String digest = copy.server().value("source", MARIADB_DIGEST + copy.table());
        Contestant.Work prepare = () -> {
            postgres.execute("postgres", "DROP DATABASE IF EXISTS " + DATABASE, "CREATE DATABASE " + DATABASE);
            postgres.checkpoint();
        };
        Contestant.Work check = () -> check(postgres, copy.table(), digest);
        Contestant.Work create = Contestants.command("", copy, "--create").work();
        // With several readers for the table, pgloader 3.6.7 can stall for good.
        Contestant.Work oneReader = pgloader(servers, copy, "workers = 4, concurrency = 1, single reader per thread");

        Contestant ours = new Contestant("pipeline copy --create", "", copy, prepare, create, check);

        Results results = Race.ofProcesses(
                List.of(ours, new Contestant(PEER, "one reader", copy, prepare, oneReader, check)), settings);

        results.print("%s to %s, %d rows, whole processes"
                .formatted(copy.server().version(), postgres.version(), copy.rows()));
        results.printSpeedUp(ours.name(), PEER, 3);
    }

    private static Contestant.Work pgloader(SharedServers servers, Copy copy, String options) throws Exception {
        Path folder = Processes.folder();
        Path commands = Files.writeString(
                Files.createTempFile(folder, PEER, ".load"),
                LOAD.formatted(servers.mariaDb().port(), servers.postgres().port(), DATABASE, options, copy.table()));
        return () ->
                Processes.run(new ProcessBuilder(PEER, "--root-dir", folder.resolve(PEER) + "/", commands.toString()));
    }

    /** pgloader can end with status 0 after an error, so only the target tells whether it did its work. */
    private static void check(Server postgres, String table, String digest) throws SQLException {
        String found = postgres.value(DATABASE, POSTGRES_DIGEST + table);
        if (!found.equals(digest)) {
            throw new IllegalStateException(
                    "The target " + table + " differs from the source: " + found + " instead of " + digest);
        }
        String keys = "SELECT COUNT(*) FROM pg_index WHERE indisprimary AND indrelid = '" + table + "'::regclass";
        if (!postgres.value(DATABASE, keys).equals("1")) {
            throw new IllegalStateException("The target " + table + " has no primary key");
        }
    }
}
